#include "vulkan/smaa_tables.h"

#include <algorithm>
#include <cmath>

namespace smashpost::vulkan {
namespace {

/// How far inwards of the edge the outline is, in pixels, at `t` from 0 to 1 along the run.
float outline(int first_end, int second_end, float t) {
  constexpr std::array<float, 4> kBend{0, 0.5F, -0.5F, 0};
  // An end that bends both ways continues the slope that the other end sets.
  const float first = first_end == 3 ? -kBend[second_end] : kBend[first_end];
  const float second = second_end == 3 ? -kBend[first_end] : kBend[second_end];
  return t < 0.5F ? first * (1 - 2 * t) : second * (2 * t - 1);
}

/// `covered(height)` is the share of a pixel that an outline so far inwards cuts off.
template <typename Covered>
AreaTable integrate(int reach, Covered covered) {
  constexpr int kSteps = 16;
  const int side = reach + 1;
  AreaTable table({4 * side, 4 * side});
  for (int y = 0; y < table.height; ++y) {
    for (int x = 0; x < table.width; ++x) {
      const auto length = static_cast<float>(x % side + y % side + 1);
      for (int step = 0; step < kSteps; ++step) {
        const float along = static_cast<float>(x % side) + (static_cast<float>(step) + 0.5F) / kSteps;
        const float height = outline(x / side, y / side, along / length);
        table.at(x, y)[0] += covered(height) / kSteps;
        table.at(x, y)[1] += covered(-height) / kSteps;
      }
    }
  }
  return table;
}

}  // namespace

AreaTable straight_areas() {
  return integrate(kStraightReach, [](float height) { return std::max(height, 0.0F); });
}

// A line at 45 degrees cuts a triangle off the pixel's corner, with legs of 0.5 when it runs through the stairs'
// middle.
AreaTable diagonal_areas() {
  return integrate(kDiagonalReach, [](float height) { return (0.5F + height) * (0.5F + height) / 2; });
}

}  // namespace smashpost::vulkan
