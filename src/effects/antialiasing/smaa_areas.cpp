#include "effects/antialiasing/smaa_areas.h"

#include <algorithm>
#include <cmath>

namespace smashpost::smaa_method {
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
std::shared_ptr<const AreaTable> integrate(int reach, Covered covered) {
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
  return std::make_shared<const AreaTable>(std::move(table));
}

}  // namespace

const std::shared_ptr<const AreaTable>& straight_areas() {
  static const auto kAreas = integrate(kStraightReach, [](float height) { return std::max(height, 0.0F); });
  return kAreas;
}

// A line at 45 degrees cuts a triangle off the pixel's corner, with legs of 0.5 when it runs through the stairs'
// middle.
const std::shared_ptr<const AreaTable>& diagonal_areas() {
  static const auto kAreas =
      integrate(kDiagonalReach, [](float height) { return (0.5F + height) * (0.5F + height) / 2; });
  return kAreas;
}

}  // namespace smashpost::smaa_method
