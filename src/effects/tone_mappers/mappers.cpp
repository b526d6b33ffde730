#include "effects/tone_mappers/mappers.h"

#include "color/transfer.h"

namespace smashpost {
namespace {

float hable_shape(float x) {
  return (x * (0.15F * x + 0.05F) + 0.004F) / (x * (0.15F * x + 0.5F) + 0.06F) - 0.02F / 0.3F;
}

float filmic(float light) {
  const float x = std::max(light - 0.004F, 0.0F);
  return srgb_decode(x * (6.2F * x + 0.5F) / (x * (6.2F * x + 1.7F) + 0.06F));
}

/// A toe, a straight part and a shoulder, with a peak and a slope of 1.
float uchimura(float x) {
  constexpr float kToe = 0.22F;
  constexpr float kShoulder = kToe + (1 - kToe) * 0.4F;
  if (x >= kShoulder) return 1 - (1 - kShoulder) * std::exp((kShoulder - x) / (1 - kShoulder));
  const float t = std::min(x / kToe, 1.0F);
  return std::lerp(kToe * std::pow(t, 1.33F), x, t * t * (3 - 2 * t));
}

/// The two constants put 0.18 at 0.267 and 8 at 1, for a contrast of 1.6 and a shoulder of 0.977.
float lottes(float x) { return std::pow(x, 1.6F) / (std::pow(x, 1.6F * 0.977F) * 1.0730397F + 0.1674199F); }

float curve_of(ToneMapper mapper, float x) {
  switch (mapper) {
    case ToneMapper::kUnreal:
      return srgb_decode(x / (x + 0.155F) * 1.019F);
    case ToneMapper::kReinhard:
      return x / (1 + x);
    case ToneMapper::kReinhard2:
      return x * (1 + x / 16) / (1 + x);
    case ToneMapper::kHable:
      return hable_shape(2 * x) / hable_shape(11.2F);
    case ToneMapper::kFilmic:
      return filmic(x);
    case ToneMapper::kAces:
      return x * (2.51F * x + 0.03F) / (x * (2.43F * x + 0.59F) + 0.14F);
    case ToneMapper::kUchimura:
      return uchimura(x);
    case ToneMapper::kLottes:
      return lottes(x);
    default:
      return x;
  }
}

Rgb pbr_neutral(Rgb light) {
  using namespace neutral;
  const float least = std::min(min_channel(light), 2 * kFresnel);
  const Rgb c = light - grey(least - least * least / (4 * kFresnel));
  const float peak = std::max(max_channel(c), kKnee);
  const float new_peak = 1 - (1 - kKnee) * (1 - kKnee) / (peak + 1 - 2 * kKnee);
  return mix(grey(new_peak), c * (new_peak / peak), 1 / (kDesaturation * (peak - new_peak) + 1));
}

}  // namespace

Rgb agx::curve(Rgb inset) {
  return each(inset, [](float light) {
    const float x = saturate((std::log2(std::max(light, 1e-10F) / 0.18F) + 10) / 16.5F);
    return (((((15.5F * x - 40.14F) * x + 31.96F) * x - 6.868F) * x + 0.4298F) * x + 0.1191F) * x - 0.00232F;
  });
}

Rgb tone_mapped(ToneMapper mapper, Rgb light) {
  if (mapper == ToneMapper::kPbrNeutral) return pbr_neutral(light);
  if (mapper != ToneMapper::kAgx && mapper != ToneMapper::kAgxPunchy)
    return each(light, [=](float x) { return curve_of(mapper, x); });
  using namespace agx;
  Rgb c = curve(kInset(light));
  if (mapper == ToneMapper::kAgxPunchy) c = pow(c, kPunchPower) * kPunchSaturation + kPunchGrey(c);
  return saturate(kToRec709(pow(kOutset(c), kGamma)));
}

}  // namespace smashpost
