#pragma once

#include <algorithm>
#include <array>
#include <cmath>

namespace smashpost {

/// Three channels of Rec. 709 colour. The function that takes one says whether it is linear or encoded.
struct Rgb {
  float r = 0;
  float g = 0;
  float b = 0;

  constexpr float& operator[](int channel) {
    if (channel == 0) return r;
    return channel == 1 ? g : b;
  }
  constexpr float operator[](int channel) const { return Rgb(*this)[channel]; }
  bool operator==(const Rgb&) const = default;
};

constexpr Rgb grey(float v) { return {v, v, v}; }
constexpr Rgb operator+(Rgb a, Rgb b) { return {a.r + b.r, a.g + b.g, a.b + b.b}; }
constexpr Rgb operator-(Rgb a, Rgb b) { return {a.r - b.r, a.g - b.g, a.b - b.b}; }
constexpr Rgb operator*(Rgb a, Rgb b) { return {a.r * b.r, a.g * b.g, a.b * b.b}; }
constexpr Rgb operator/(Rgb a, Rgb b) { return {a.r / b.r, a.g / b.g, a.b / b.b}; }
constexpr Rgb operator*(Rgb a, float k) { return a * grey(k); }
constexpr Rgb operator/(Rgb a, float k) { return a / grey(k); }
constexpr Rgb mix(Rgb a, Rgb b, float t) { return a + (b - a) * t; }
constexpr float dot(Rgb a, Rgb b) { return a.r * b.r + a.g * b.g + a.b * b.b; }
constexpr float max_channel(Rgb c) { return std::max({c.r, c.g, c.b}); }
constexpr float min_channel(Rgb c) { return std::min({c.r, c.g, c.b}); }

inline constexpr Rgb kLumaWeights{0.2126F, 0.7152F, 0.0722F};
constexpr float luma(Rgb c) { return dot(c, kLumaWeights); }

template <typename Function>
constexpr Rgb each(Rgb c, Function function) {
  return {function(c.r), function(c.g), function(c.b)};
}

/// Clamps to 0..1. NaN gives 0, so the result is always safe as a table position.
constexpr float saturate(float v) { return v > 0 ? std::min(v, 1.0F) : 0.0F; }
constexpr Rgb saturate(Rgb c) { return {saturate(c.r), saturate(c.g), saturate(c.b)}; }

constexpr Rgb at_most(Rgb c, float peak) { return {std::min(c.r, peak), std::min(c.g, peak), std::min(c.b, peak)}; }

/// Negative channels count as 0.
inline Rgb pow(Rgb c, float exponent) {
  return each(c, [=](float v) { return std::pow(std::max(v, 0.0F), exponent); });
}

/// A 3x3 matrix followed by an offset.
struct Affine {
  std::array<Rgb, 3> rows{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  Rgb offset;

  [[nodiscard]] constexpr Rgb linear_part(Rgb c) const { return {dot(rows[0], c), dot(rows[1], c), dot(rows[2], c)}; }
  constexpr Rgb operator()(Rgb c) const { return linear_part(c) + offset; }
  bool operator==(const Affine&) const = default;

  static constexpr Affine scaling(Rgb gain, Rgb offset = {}) {
    return {{{{gain.r, 0, 0}, {0, gain.g, 0}, {0, 0, gain.b}}}, offset};
  }

  /// This transform followed by `next`.
  [[nodiscard]] constexpr Affine then(const Affine& next) const {
    Affine both{{}, next(offset)};
    for (int i = 0; i < 3; ++i)
      both.rows[i] = rows[0] * next.rows[i].r + rows[1] * next.rows[i].g + rows[2] * next.rows[i].b;
    return both;
  }

  /// The matrix must not be singular.
  [[nodiscard]] constexpr Affine inverse() const {
    const auto cross = [](Rgb a, Rgb b) {
      return Rgb{a.g * b.b - a.b * b.g, a.b * b.r - a.r * b.b, a.r * b.g - a.g * b.r};
    };
    const std::array<Rgb, 3> columns{cross(rows[1], rows[2]), cross(rows[2], rows[0]), cross(rows[0], rows[1])};
    Affine result;
    for (int i = 0; i < 3; ++i)
      result.rows[i] = Rgb{columns[0][i], columns[1][i], columns[2][i]} / dot(rows[0], columns[0]);
    result.offset = result.linear_part(offset) * -1;
    return result;
  }
};

}  // namespace smashpost
