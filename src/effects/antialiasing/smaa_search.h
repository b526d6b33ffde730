#pragma once

#include "effects/antialiasing/edge_blends.h"
#include "effects/antialiasing/smaa_areas.h"

// From SMAA's edges to its blends. An edge plane has a byte for each pixel, and zeros in a margin of kMargin.

namespace smashpost::smaa_method {

inline constexpr uint8_t kLeft = 1;
inline constexpr uint8_t kTop = 2;
inline constexpr int kMargin = kStraightReach + 3;
/// In the channel that differs most.
inline constexpr int kLeastContrast = 26;
inline constexpr float kCornerRounding = 0.25F;

/// How much a pixel takes from its neighbour across an edge, and how much that one takes from it.
using Shares = std::array<float, 2>;

class Search {
 public:
  explicit Search(ptrdiff_t stride) : stride_(stride), straight_(*straight_areas()), diagonal_(*diagonal_areas()) {}

  [[nodiscard]] Shares top(const uint8_t* p) const {
    if ((*p & kTop) == 0) return {};
    const std::optional<Shares> right = diagonal(p, 1);
    const std::optional<Shares> left = diagonal(p, -1);
    if (right && left) return {((*right)[0] + (*left)[0]) / 2, ((*right)[1] + (*left)[1]) / 2};
    if (right || left) return right ? *right : left.value_or(Shares{});
    return straight(p, 1, stride_, kTop, kLeft);
  }

  [[nodiscard]] Shares left(const uint8_t* p) const {
    if ((*p & kLeft) == 0 || diagonal(p, 1) || diagonal(p - 1, -1)) return {};
    return straight(p, stride_, 1, kLeft, kTop);
  }

  /// From the shares of a pixel's four edges. Only the axis with the largest is blended.
  static Blend blend(int x, Shares top, Shares below, Shares left, Shares right) {
    const bool down = std::max(top[0], below[1]) >= std::max(left[0], right[1]);
    const float before = down ? top[0] : left[0];
    const float after = down ? below[1] : right[1];
    const float total = std::max(before + after, 1e-20F);
    return {x, down, before * before / total, after * after / total};
  }

 private:
  /// Empty unless the top edge is part of a diagonal that rises to the right (1) or the left (-1).
  [[nodiscard]] std::optional<Shares> diagonal(const uint8_t* p, int direction) const {
    const auto tread = [](const uint8_t* at) { return static_cast<int>((*at & kTop) != 0); };
    const auto riser = [direction](const uint8_t* at) { return at[direction < 0 ? 1 : 0] & kLeft; };
    const auto stair = [&](const uint8_t* at) { return (tread(at) & riser(at)) != 0; };
    if (!stair(p)) return std::nullopt;
    const ptrdiff_t up = direction - stride_;
    int below = 0;
    int above = 0;
    while (below < kDiagonalReach && stair(p - up * (below + 1))) ++below;
    while (above < kDiagonalReach && stair(p + up * (above + 1))) ++above;
    if (below + above < 2) return std::nullopt;
    const uint8_t* foot = p - up * below;
    const uint8_t* head = p + up * above;
    const int first = below < kDiagonalReach ? riser(foot + stride_) + 2 * tread(foot - up) : 0;
    const int second = above < kDiagonalReach ? tread(head + direction) + 2 * riser(head + up) : 0;
    return diagonal_.at(first * (kDiagonalReach + 1) + below, second * (kDiagonalReach + 1) + above);
  }

  /// For an edge of kind `line` that runs `along`. One of kind `cross` ends it.
  [[nodiscard]] Shares straight(const uint8_t* p, ptrdiff_t along, ptrdiff_t across, uint8_t line,
                                uint8_t cross) const {
    const auto crosses = [cross](const uint8_t* at) { return static_cast<int>((*at & cross) != 0); };
    const auto crossing = [&](const uint8_t* at) { return crosses(at) + 2 * crosses(at - across); };
    int back = 0;
    int ahead = 0;
    int first = 0;
    int second = 0;
    for (; back < kStraightReach; ++back) {
      first = crossing(p - along * back);
      if ((first | (~p[-along * (back + 1)] & line)) != 0) break;
    }
    for (; ahead < kStraightReach; ++ahead) {
      second = crossing(p + along * (ahead + 1));
      if ((second | (~p[along * (ahead + 1)] & line)) != 0) break;
    }
    // A crossing edge two pixels long is a real corner, not a stair step, and is mostly left sharp.
    const uint8_t* nearer = back <= ahead ? p - along * back : p + along * (ahead + 1);
    const Shares area = straight_.at(first * (kStraightReach + 1) + back, second * (kStraightReach + 1) + ahead);
    constexpr std::array kKept{1.0F, kCornerRounding};
    return {area[0] * kKept[crosses(nearer + across)], area[1] * kKept[crosses(nearer - 2 * across)]};
  }

  ptrdiff_t stride_;
  const AreaTable& straight_;
  const AreaTable& diagonal_;
};

}  // namespace smashpost::smaa_method
