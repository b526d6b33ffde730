#pragma once

#include "effects/effect.h"
#include "lut/mix.h"

namespace smashpost::effects::display_lut {

/// A LUT on the finished picture.
struct DisplayLut {
  static constexpr Traits kTraits{.reach = Reach::kColour};

  LutMix grade;

  bool operator==(const DisplayLut&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Rgb operator()(Rgb display) const { return grade.apply(display); }
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::display_lut
