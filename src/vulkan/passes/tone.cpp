#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {
namespace {

void apply_agx(Pass& pass, bool punchy) {
  pass.apply("affine", agx::kInset);
  pass.apply("tone:agx_curve");
  if (punchy) pass.apply("tone:agx_punch", agx::kPunchPower, agx::kPunchSaturation, agx::kPunchGrey);
  pass.apply("affine", agx::kOutset);
  pass.apply("power", agx::kGamma);
  pass.apply("affine", agx::kToRec709);
  pass.apply("saturate");
}

}  // namespace

void run(Chain& chain, const stage::Exposure& stage) {
  chain.pass().apply("scale", Uniform{{stage.gain}});
  chain.pass().apply("write:clip", kMaxLight);
}

void run(Chain& chain, const stage::AutoExposure& /*stage*/) { run(chain, stage::Exposure{chain.job().exposure}); }

void run(Chain& chain, const stage::LogLut& stage) {
  chain.pass().apply("tone:log_encode");
  apply_luts(chain, stage.grade);
  chain.pass().apply("tone:log_decode");
}

void run(Chain& chain, const stage::ToneMap& stage) {
  Pass& pass = chain.pass();
  if (stage.mapper == ToneMapper::kAgx || stage.mapper == ToneMapper::kAgxPunchy)
    return apply_agx(pass, stage.mapper == ToneMapper::kAgxPunchy);
  if (stage.mapper == ToneMapper::kPbrNeutral)
    return pass.apply("tone:pbr_neutral", neutral::kFresnel, neutral::kKnee, neutral::kDesaturation);
  pass.apply(std::string("tone:tone_") + name_of(stage.mapper));
}

void run(Chain& chain, const stage::ColourMatrix& stage) {
  chain.pass().apply("affine", stage.matrix);
  chain.pass().apply("write:clip", stage.peak);
}

}  // namespace smashpost::vulkan
