#pragma once

#include <variant>

#include "color/bloom.h"
#include "color/final_pass.h"
#include "color/grading.h"
#include "color/transfer.h"
#include "lut/stage_lut.h"
#include "options/effect_settings.h"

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

struct DepthOfField {
  DofSettings settings;
  float max_blur = 0;  ///< A diameter in pixels.
};

struct MotionBlur {
  MotionBlurSettings settings;
};

struct Lens {
  LensSettings settings;
};

struct Exposure {
  float gain = 1;
  Rgb operator()(Rgb light) const {
    return each(light * gain, [](float v) { return std::min(v, kMaxLight); });
  }
};

/// Its gain comes with each frame.
struct AutoExposure {};

struct PyramidBloom {
  float threshold = 0;
  float strength = 0;
  bool karis = true;
};

struct Glow {
  float threshold = 0;
  float strength = 0;
  float scale = 1;  ///< Of the picture that is blurred.
  float sigma = 0;  ///< In that picture's pixels.
};

struct GameBloom {
  float threshold = kGameBloomThreshold;
  float strength = 1;
};

struct LogLut {
  LutMix grade;
  Rgb operator()(Rgb light) const { return log_decode(grade.apply(log_encode(light))); }
};

struct ToneMap {
  ToneMapper mapper = ToneMapper::kNone;
  Rgb operator()(Rgb light) const { return tone_map(mapper, light); }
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

struct ColourMatrix {
  Affine matrix;
  float peak = 1;
  Rgb operator()(Rgb display) const {
    return each(matrix(display), [&](float v) { return std::clamp(v, 0.0F, peak); });
  }
};

struct Fxaa {
  float subpixel = 0;
};

struct Smaa {};

/// SMAA T2x's second half: the mean of this frame and the one before it.
struct TwoFrameResolve {};

struct Sharpen {
  float strength = 0;
};

struct UserShader {
  struct File {
    std::string path;
    std::string text;
  };
  std::shared_ptr<const File> file;
};

struct Vignette {
  VignetteSettings settings;
};

struct Grain {
  GrainSettings settings;
};

struct Pixelise {
  int block = 1;
};

struct MotionView {
  bool confidence = false;
};

}  // namespace smashpost::stage

namespace smashpost {

using Stage =
    std::variant<stage::Linearise, stage::Undo, stage::Taa, stage::Resize, stage::DepthOfField, stage::MotionBlur,
                 stage::Lens, stage::Exposure, stage::AutoExposure, stage::PyramidBloom, stage::Glow, stage::GameBloom,
                 stage::LogLut, stage::ToneMap, stage::FinalPass, stage::Encode, stage::DisplayLut, stage::ColourMatrix,
                 stage::Fxaa, stage::Smaa, stage::TwoFrameResolve, stage::Sharpen, stage::UserShader, stage::Vignette,
                 stage::Grain, stage::Pixelise, stage::MotionView>;

}  // namespace smashpost
