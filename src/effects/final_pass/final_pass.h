#pragma once

#include "effects/effect.h"
#include "lut/mix.h"

namespace smashpost::effects::final_pass {

/// The stage LUT in the game's last pass. The conversions either side of it are the rest of that pass.
struct FinalPass {
  static constexpr Traits kTraits{.part = Part::kTone,
                                  .reach = Reach::kColour,
                                  .takes = Space::kLutInput,
                                  .gives = Space::kGraded,
                                  .clips_input = true};

  LutMix grade;  ///< Already blended with its input by kLutWeight.

  bool operator==(const FinalPass&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Rgb operator()(Rgb encoded) const { return grade.apply(encoded); }
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::final_pass
