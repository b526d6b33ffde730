#pragma once

#include <tuple>

#include "effects/accumulate/accumulate.h"
#include "effects/auto_exposure/auto_exposure.h"
#include "effects/colour_matrix/colour_matrix.h"
#include "effects/depth_of_field/depth_of_field.h"
#include "effects/display_lut/display_lut.h"
#include "effects/exposure/exposure.h"
#include "effects/final_pass/final_pass.h"
#include "effects/fxaa/fxaa.h"
#include "effects/game_bloom/game_bloom.h"
#include "effects/glow/glow.h"
#include "effects/grain/grain.h"
#include "effects/hdr_input/hdr_input.h"
#include "effects/lens/lens.h"
#include "effects/log_lut/log_lut.h"
#include "effects/motion_blur/motion_blur.h"
#include "effects/motion_view/motion_view.h"
#include "effects/pixelise/pixelise.h"
#include "effects/pyramid_bloom/pyramid_bloom.h"
#include "effects/resize/resize.h"
#include "effects/sharpen/sharpen.h"
#include "effects/smaa/smaa.h"
#include "effects/taa/taa.h"
#include "effects/taa_sharpen/taa_sharpen.h"
#include "effects/tone_map/tone_map.h"
#include "effects/undo/undo.h"
#include "effects/user_shader/user_shader.h"
#include "effects/vignette/vignette.h"

namespace smashpost {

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
    Taa,
    HdrInput,
    Undo,
    Accumulate,
    TaaSharpen,
    Resize,
    DepthOfField,
    MotionBlur,
    Lens,
    Exposure,
    AutoExposure,
    PyramidBloom,
    Glow,
    GameBloom,
    LogLut,
    ToneMap,
    FinalPass,
    DisplayLut,
    ColourMatrix,
    Fxaa,
    Smaa,
    Sharpen,
    UserShader,
    Vignette,
    Grain,
    Pixelise,
    MotionView>;
// clang-format on

}  // namespace smashpost
