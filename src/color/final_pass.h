#pragma once

#include <array>

#include "color/rgb.h"

// The game's last pass, in the pieces around its LUT lookup:
//   encoded = to_lut_input(linear);  graded = mix(encoded, LUT(encoded), kLutWeight);  linear = brighten(graded).

namespace smashpost {

inline constexpr float kEncodeGamma = 0.454545F;
inline constexpr float kDecodeGamma = 2.2F;
inline constexpr float kLutWeight = 0.99961F;
inline constexpr float kBrightenGain = 1.3703F;
inline constexpr int kStageLutSize = 16;

/// The default stage LUT is this curve on each channel, over 255.
inline constexpr std::array<float, kStageLutSize> kDefaultStageCurve{0,   15,  30,  46,  64,  82,  101, 121,
                                                                     140, 158, 176, 193, 209, 224, 240, 255};

inline Rgb to_lut_input(Rgb linear) { return pow(linear, kEncodeGamma); }
inline Rgb from_lut_input(Rgb encoded) { return pow(encoded, 1 / kEncodeGamma); }

/// The result is linear and may exceed 1.
inline Rgb brighten(Rgb graded) { return pow(graded * kBrightenGain, kDecodeGamma); }
inline Rgb unbrighten(Rgb linear) { return pow(linear, 1 / kDecodeGamma) / kBrightenGain; }

/// The graded value at node `i` of the default stage LUT.
constexpr float default_graded_node(int i) {
  const float encoded = static_cast<float>(i) / (kStageLutSize - 1);
  return encoded + (kDefaultStageCurve[i] / 255 - encoded) * kLutWeight;
}

/// The LUT input that the default stage LUT grades to `graded`: the inverse of a rising piecewise-linear curve.
constexpr float ungrade_default(float graded) {
  float nodes = 0;
  for (int i = 0; i + 1 < kStageLutSize; ++i) {
    nodes += saturate((graded - default_graded_node(i)) / (default_graded_node(i + 1) - default_graded_node(i)));
  }
  return nodes / (kStageLutSize - 1);
}

}  // namespace smashpost
