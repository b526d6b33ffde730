#pragma once

#include <array>
#include <memory>

#include "base/image.h"

// SMAA's area tables. A run of edge has two ends, each of which bends inwards (1: to the side of the pixel that owns
// the edge), outwards (2), both ways (3) or not at all (0). The true outline is taken to pass through the middle of
// each bend. For a pixel at distances d1 and d2 from the ends, the texel at (end1, end2) * (reach + 1) + (d1, d2)
// holds how much of that pixel lies outside the outline, and how much of its neighbour across the edge lies inside.

namespace smashpost::smaa_method {

inline constexpr int kStraightReach = 32;
inline constexpr int kDiagonalReach = 16;

using AreaTable = Image<std::array<float, 2>>;

const std::shared_ptr<const AreaTable>& straight_areas();
const std::shared_ptr<const AreaTable>& diagonal_areas();

}  // namespace smashpost::smaa_method
