#pragma once

#include "color/rgb.h"
#include "color/transfer.h"

namespace smashpost {

/// The ACEScct curve (Academy S-2016-001), which is what a log LUT takes and gives. 0..1 spans light up to 222.
inline Rgb log_encode(Rgb light) {
  return each(light,
              [](float v) { return v <= 0.0078125F ? 10.540238F * v + 0.07290553F : (std::log2(v) + 9.72F) / 17.52F; });
}

inline Rgb log_decode(Rgb encoded) {
  return each(encoded, [](float v) {
    return std::clamp(v <= 0.15525114F ? (v - 0.07290553F) / 10.540238F : std::exp2(v * 17.52F - 9.72F), 0.0F,
                      kMaxLight);
  });
}

/// Saturation about Rec. 709 luma, then contrast about 0.5, then brightness as an offset.
constexpr Affine adjustment(float brightness, float contrast, float saturation) {
  Affine saturating;
  for (Rgb& row : saturating.rows) row = row * saturation + kLumaWeights * (1 - saturation);
  return saturating.then(Affine::scaling(grey(contrast), grey((1 - contrast) / 2 + brightness)));
}

}  // namespace smashpost
