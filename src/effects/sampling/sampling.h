#pragma once

#include <cmath>

#include "motion/motion.h"
#include "screen/rows.h"
#include "step/step.h"

// What the references share: the same as shaders/common.glsl. Positions are in pixels from the top left corner, so a
// pixel's centre ends in .5.

namespace smashpost {

inline Offset centre_of(int x, int y) { return {static_cast<float>(x) + 0.5F, static_cast<float>(y) + 0.5F}; }
inline Offset extent(Size size) { return {static_cast<float>(size.width), static_cast<float>(size.height)}; }

inline float smoothstep(float from, float to, float v) {
  const float t = saturate((v - from) / (to - from));
  return t * t * (3 - 2 * t);
}

/// A bilinear tap, where the picture is stretched over `size` pixels.
template <typename T>
T tap(const Image<T>& picture, Offset pos, Size size) {
  const Offset limit = extent(picture.size());
  const Offset at = pos / extent(size) * limit;
  const float x = std::clamp(at.x - 0.5F, 0.0F, limit.x);
  const float y = std::clamp(at.y - 0.5F, 0.0F, limit.y);
  const auto left = static_cast<int>(x);
  const auto top = static_cast<int>(y);
  const auto between = [](T a, T b, float t) { return a + (b - a) * t; };
  const auto in_row = [&](int row) {
    return between(picture.clamped(left, row), picture.clamped(left + 1, row), x - std::floor(x));
  };
  return between(in_row(top), in_row(top + 1), y - std::floor(y));
}

/// `picture` at another size, by one tap a pixel.
template <typename T>
Image<T> tapped(const Image<T>& picture, Size size) {
  return drawn(size, [&](int x, int y) { return tap(picture, centre_of(x, y), size); });
}

/// `picture` at another size, by a 3x3 tent of taps one source pixel apart.
Picture tented(const Picture& picture, Size size);
/// By the mean of the covered area along an axis that shrinks, and by Lanczos along one that grows.
Picture resized(const Picture& picture, Size size);

/// Three random words for a pixel and a seed: the pcg3d hash of Jarzynski and Olano (2020).
std::array<uint32_t, 3> pcg3d(uint32_t x, uint32_t y, uint32_t seed);
inline float unit_fraction(uint32_t bits) { return static_cast<float>(bits >> 8) * 0x1p-24F; }

}  // namespace smashpost
