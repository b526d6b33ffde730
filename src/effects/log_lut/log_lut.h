#pragma once

#include "effects/effect.h"
#include "lut/mix.h"

namespace smashpost::effects::log_lut {

/// A LUT that takes and gives the ACEScct curve (Academy S-2016-001), where 0..1 spans light up to 222.
struct LogLut {
  static constexpr Traits kTraits{.part = Part::kTone, .reach = Reach::kColour, .takes = Space::kLight};

  LutMix grade;

  bool operator==(const LogLut&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Rgb operator()(Rgb light) const;
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::log_lut
