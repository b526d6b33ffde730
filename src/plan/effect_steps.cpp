#include "plan/effect_steps.h"

#include <fmt/core.h>

#include "base/file.h"

namespace smashpost {

void add_resolve(Plan& plan, const AaSettings& aa) {
  Size size = plan.input.size;
  const Size wanted = plan.output.size;
  const std::string to = fmt::format(" to {}x{}", wanted.width, wanted.height);
  if (aa.mode == AaMode::kTaa || aa.mode == AaMode::kTaaFxaa) {
    if (wanted.width >= size.width && wanted.height >= size.height) size = wanted;
    plan.steps.push_back({stage::Taa{size, aa.taa_sharpen}, size == plan.input.size ? "TAA" : "TAA upscale" + to});
  }
  if (size != wanted)
    plan.steps.push_back(
        {stage::Resize{wanted}, (wanted.width > size.width ? "Lanczos upscale" : "supersample resolve") + to});
}

void add_camera(Plan& plan, const Settings& settings) {
  const DofSettings& dof = settings.dof;
  const float usual_blur = (dof.mode == DofSettings::Mode::kManual ? 20.0F : 64.0F) *
                           std::clamp(static_cast<float>(plan.output.size.height) / 1080, 1.0F, 4.0F);
  if (dof.enabled())
    plan.steps.push_back({stage::DepthOfField{dof, dof.max_blur.value_or(usual_blur)}, "depth of field"});
  if (settings.motion_blur.enabled) plan.steps.push_back({stage::MotionBlur{settings.motion_blur}, "motion blur"});
  if (settings.lens != LensSettings{}) plan.steps.push_back({stage::Lens{settings.lens}, "lens distortion"});
  const std::optional<float> gain = settings.tone.exposure;
  if (!gain) {
    plan.steps.push_back({stage::AutoExposure{}, "auto exposure"});
  } else if (*gain != 1) {
    plan.steps.push_back({stage::Exposure{*gain}, fmt::format("exposure {}", *gain)});
  }
}

void add_bloom(Plan& plan, const BloomSettings& bloom) {
  if (bloom.strength == 0.0F) return;
  const float threshold = bloom.threshold.value_or(bloom.mode == BloomMode::kGlow ? 0.8F : kGameBloomThreshold);
  if (bloom.mode == BloomMode::kPyramid) {
    plan.steps.push_back({stage::PyramidBloom{threshold, bloom.strength.value_or(0.3F), bloom.karis}, "pyramid bloom"});
  } else if (bloom.mode == BloomMode::kGlow) {
    plan.steps.push_back({stage::Glow{threshold, bloom.strength.value_or(0.2F), bloom.scale, bloom.radius}, "glow"});
  } else if (bloom.mode == BloomMode::kGame || (bloom.mode == BloomMode::kAuto && plan.source != Source::kGameplay)) {
    plan.steps.push_back({stage::GameBloom{threshold, bloom.strength.value_or(1)}, "bloom"});
  }
}

void add_edge_smoothing(Plan& plan, const AaSettings& aa) {
  if (aa.mode == AaMode::kFxaa || aa.mode == AaMode::kTaaFxaa)
    plan.steps.push_back({stage::Fxaa{aa.fxaa_subpixel}, "FXAA"});
  if (aa.mode == AaMode::kSmaa || aa.mode == AaMode::kSmaaT2x) plan.steps.push_back({stage::Smaa{}, "SMAA"});
  if (aa.mode == AaMode::kSmaaT2x) plan.steps.push_back({stage::TwoFrameResolve{}, "T2x resolve"});
}

void add_finish(Plan& plan, const FinishSettings& finish, const std::vector<stage::UserShader>& shaders) {
  if (finish.sharpen > 0) plan.steps.push_back({stage::Sharpen{finish.sharpen}, "sharpen"});
  for (const stage::UserShader& shader : shaders)
    plan.steps.push_back({shader, "shader " + file_name_of(shader.file->path)});
  if (finish.vignette.strength > 0) plan.steps.push_back({stage::Vignette{finish.vignette}, "vignette"});
  if (finish.grain.strength > 0) plan.steps.push_back({stage::Grain{finish.grain}, "grain"});
  if (finish.pixel_size > 1) plan.steps.push_back({stage::Pixelise{finish.pixel_size}, "pixelise"});
}

Affine colour_matrix(const AdjustSettings& adjust) {
  if (adjust.matrix == AdjustSettings::kIdentity)
    return adjustment(adjust.brightness, adjust.contrast, adjust.saturation);
  const auto& m = adjust.matrix;
  return {{{{m[0], m[1], m[2]}, {m[4], m[5], m[6]}, {m[8], m[9], m[10]}}}, {m[3], m[7], m[11]}};
}

}  // namespace smashpost
