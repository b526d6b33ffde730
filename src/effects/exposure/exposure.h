#pragma once

#include "color/transfer.h"
#include "effects/effect.h"

namespace smashpost::effects::exposure {

/// Scales the light.
struct Exposure {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kColour, .takes = Space::kLight};

  float gain = 1;

  bool operator==(const Exposure&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Rgb operator()(Rgb light) const { return at_most(light * gain, kMaxLight); }
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::exposure
