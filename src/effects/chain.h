#pragma once

#include <tuple>

#include "effects/all.h"  // The build writes it: the header of each folder here that has one of its own name.

namespace smashpost::effects {

template <Listed... Effects>
struct EffectList {
  /// Calls `work(std::type_identity<E>{})` for each effect.
  template <typename Work>
  static void for_each(Work work) {
    (work(std::type_identity<Effects>{}), ...);
  }
};

// clang-format off
/// Every effect, in the order they run.
using EffectChain = EffectList<
    taa::Taa,
    hdr_input::HdrInput,
    upscale::Upscale,
    undo::Undo,
    accumulate::Accumulate,
    taa_sharpen::TaaSharpen,
    resize::Resize,
    depth_of_field::DepthOfField,
    motion_blur::MotionBlur,
    lens::Lens,
    exposure::Exposure,
    auto_exposure::AutoExposure,
    pyramid_bloom::PyramidBloom,
    glow::Glow,
    game_bloom::GameBloom,
    log_lut::LogLut,
    tone_map::ToneMap,
    final_pass::FinalPass,
    display_lut::DisplayLut,
    colour_matrix::ColourMatrix,
    fxaa::Fxaa,
    smaa::Smaa,
    sharpen::Sharpen,
    user_shader::UserShader,
    vignette::Vignette,
    grain::Grain,
    pixelise::Pixelise,
    motion_view::MotionView>;
// clang-format on

}  // namespace smashpost::effects
