#pragma once

#include <variant>

#include "color/bloom.h"
#include "color/final_pass.h"
#include "color/transfer.h"
#include "lut/stage_lut.h"

// The stages of a plan, in the order they run. A stage that maps each colour on its own is callable, and that call is
// its definition: the CPU path bakes its tables from it, and both back ends are tested against it.

namespace smashpost::stage {

/// sRGB display values to linear light.
struct Linearise {
  Rgb operator()(Rgb display) const { return srgb_decode(display); }
};

/// The light the console showed to the light that went into its final pass.
struct Undo {
  BakedLut baked;
  Rgb operator()(Rgb shown) const { return from_lut_input(baked.ungrade(unbrighten(saturate(shown)))); }
};

struct Taa {
  Size size;  ///< Of its result: the input's, or larger.
  float sharpen = 0;
};

/// The mean of the covered area along an axis that shrinks, and Lanczos along one that grows.
struct Resize {
  Size size;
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

struct Fxaa {
  float subpixel = 0;
};

struct Smaa {};

/// SMAA T2x's second half: the mean of this frame and the one before it.
struct TwoFrameResolve {};

struct MotionView {
  bool confidence = false;
};

}  // namespace smashpost::stage

namespace smashpost {

using Stage =
    std::variant<stage::Linearise, stage::Undo, stage::Taa, stage::Resize, stage::GameBloom, stage::FinalPass,
                 stage::Encode, stage::DisplayLut, stage::Fxaa, stage::Smaa, stage::TwoFrameResolve, stage::MotionView>;

}  // namespace smashpost
