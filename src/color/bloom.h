#pragma once

#include <algorithm>
#include <array>

#include "base/image.h"

// The constants of the game's bloom. docs/colour.md gives the steps and says which are verified.

namespace smashpost {

inline constexpr float kGameBloomThreshold = 0.4625F;
inline constexpr float kGameBloomGain = 6;
inline constexpr float kGameBloomGamma = 2.2F;
/// The least divisor when a colour is scaled by its largest channel.
inline constexpr float kBloomFloor = 0.001F;
/// From the largest blurred level to the smallest.
inline constexpr std::array<float, 4> kGameBloomWeights{0.32F, 0.10F, 0.20F, 0.25F};

/// `size` over `divisor`, rounded down and at least 1.
constexpr Size shrunk(Size size, int divisor) {
  return {std::max(size.width / divisor, 1), std::max(size.height / divisor, 1)};
}

}  // namespace smashpost
