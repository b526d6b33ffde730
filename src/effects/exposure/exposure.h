#pragma once

#include <optional>

#include "color/transfer.h"
#include "effects/effect.h"

namespace smashpost::effects::exposure {

/// Scales the light.
struct Exposure {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kColour, .takes = Space::kLight};

  std::optional<float> gain = 1;  ///< Unset asks for AutoExposure.

  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Rgb operator()(Rgb light) const { return at_most(light * gain.value_or(1), kMaxLight); }
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::exposure
