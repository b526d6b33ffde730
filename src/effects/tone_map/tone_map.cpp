#include "effects/tone_map/tone_map.h"

#include "base/error.h"
#include "vulkan/chain.h"

namespace smashpost::effects::tone_map {

void ToneMap::plan(Request& request) {
  const auto mapper = request.settings.of<ToneMapper>();
  if (mapper != ToneMapper::kGame) request.add(ToneMap{mapper}, fmt::format("tonemap {}", name_of(mapper)));
}

void ToneMap::draw(vulkan::Chain& chain) const {
  vulkan::Pass& pass = chain.pass();
  if (mapper == ToneMapper::kPbrNeutral)
    return pass.apply("tone_map:pbr_neutral", neutral::kFresnel, neutral::kKnee, neutral::kDesaturation);
  if (!is_agx()) return pass.apply(std::string("tone_map:tone_") + name_of(mapper));
  pass.apply("affine", agx::kInset);
  pass.apply("tone_map:agx_curve");
  if (mapper == ToneMapper::kAgxPunchy)
    pass.apply("tone_map:agx_punch", agx::kPunchPower, agx::kPunchSaturation, agx::kPunchGrey);
  pass.apply("affine", agx::kOutset);
  pass.apply("power", agx::kGamma);
  pass.apply("affine", agx::kToRec709);
  pass.apply("saturate");
}

}  // namespace smashpost::effects::tone_map
