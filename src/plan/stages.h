#pragma once

#include <variant>

#include "color/bloom.h"
#include "color/final_pass.h"
#include "color/transfer.h"
#include "lut/mix.h"

// The stages of a plan, in the order they run. A stage that maps each colour on its own is callable, and that call is
// its definition: the CPU path bakes its tables from it, and both back ends are tested against it.

namespace smashpost::stage {

/// sRGB display values to linear light.
struct Linearise {
  Rgb operator()(Rgb display) const { return srgb_decode(display); }
};

/// The light the console showed to the light that went into its final pass.
struct Undo {
  Rgb operator()(Rgb shown) const { return from_lut_input(each(unbrighten(saturate(shown)), ungrade_default)); }
};

struct GameBloom {
  float threshold = kGameBloomThreshold;
  float strength = 1;
};

struct FinalPass {
  LutMix grade;  ///< The stage LUT, already blended with its input by kLutWeight.
  Rgb operator()(Rgb linear) const { return brighten(grade.apply(to_lut_input(linear))); }
};

/// Linear light to sRGB display values.
struct Encode {
  bool clip = true;  ///< False keeps values above 1, for float output.
  Rgb operator()(Rgb linear) const { return srgb_encode(clip ? saturate(linear) : linear); }
};

struct DisplayLut {
  LutMix grade;
  Rgb operator()(Rgb display) const { return grade.apply(display); }
};

}  // namespace smashpost::stage

namespace smashpost {

using Stage =
    std::variant<stage::Linearise, stage::Undo, stage::GameBloom, stage::FinalPass, stage::Encode, stage::DisplayLut>;

}  // namespace smashpost
