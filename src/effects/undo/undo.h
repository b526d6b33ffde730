#pragma once

#include "effects/effect.h"
#include "lut/stage_lut.h"

namespace smashpost::effects::undo {

/// Takes a capture back through the stage LUT that it was made with.
struct Undo {
  static constexpr Traits kTraits{
      .part = Part::kScene, .reach = Reach::kColour, .takes = Space::kGraded, .gives = Space::kLutInput};
  /// The graded value of white on the screen.
  static constexpr float kWhite = 1 / kBrightenGain;

  BakedLut baked;

  bool operator==(const Undo&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Rgb operator()(Rgb graded) const { return baked.ungrade(at_most(graded, kWhite)); }
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::undo
