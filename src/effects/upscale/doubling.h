#pragma once

#include "net/network.h"
#include "step/plan.h"

// Each pixel of luma becomes four. They start on the plane that its four neighbours slope along, and the network adds a
// change to each. It sees the pixel's luma, and how that differs from the mean of the 3x3 pixels round it. Whatever it
// gives, a result is held to the range of those nine, widened by kOvershoot of that range. So a plain area stays
// exactly as it was.
//
// Luma runs from 0 to 1. tools/fit_upscale.py fits the network, and shaders/upscale.glsl has the same terms.

namespace smashpost::effects::upscale {

inline constexpr float kDetailGain = 8;
inline constexpr float kChangeGain = 1 / 8.0F;
inline constexpr float kSlope = 1 / 8.0F;
inline constexpr float kOvershoot = 0.25F;

/// Its four results are the changes from left to right, and then from top to bottom.
const net::Network& network();

/// RGB to luma, blue less luma, and red less luma.
inline Affine to_differences(const Plan& plan) {
  const Rgb luma = plan.input.luma_weights();
  return {{luma, Rgb{0, 0, 1} - luma, Rgb{1, 0, 0} - luma}, {}};
}

}  // namespace smashpost::effects::upscale
