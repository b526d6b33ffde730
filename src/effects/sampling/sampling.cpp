#include "effects/sampling/sampling.h"

#include <numbers>

namespace smashpost {
namespace {

/// Sample `i` of a line of `to` samples, from one of `from` samples.
template <typename Line>
Rgb resized_sample(Line line, int i, int from, int to) {
  const double ratio = static_cast<double>(from) / to;
  Rgb sum;
  if (to <= from) {
    for (auto k = static_cast<int>(i * ratio); k < (i + 1) * ratio; ++k)
      sum = sum + line(k) * static_cast<float>(std::min(k + 1.0, (i + 1) * ratio) - std::max<double>(k, i * ratio));
    return sum / static_cast<float>(ratio);
  }
  const double centre = (i + 0.5) * ratio - 0.5;
  const auto before = static_cast<int>(std::floor(centre));
  float total = 0;
  for (int k = before - 2; k <= before + 3; ++k) {
    const double x = std::max(std::abs(k - centre), 1e-3) * std::numbers::pi;
    const auto weight = static_cast<float>(std::sin(x) * std::sin(x / 3) / (x * x));
    sum = sum + line(k) * weight;
    total += weight;
  }
  // It is held between the two nearest samples, since ringing is strong in linear light.
  for (int c = 0; c < 3; ++c) {
    const auto [low, high] = std::minmax({line(before)[c], line(before + 1)[c]});
    sum[c] = std::clamp(sum[c] / total, low, high);
  }
  return sum;
}

}  // namespace

Picture tented(const Picture& picture, Size size) {
  const Offset step = extent(size) / extent(picture.size());
  return drawn(size, [&](int x, int y) {
    Rgb sum;
    for (const float down : {-1.0F, 0.0F, 1.0F}) {
      for (const float across : {-1.0F, 0.0F, 1.0F})
        sum = sum + tap(picture, centre_of(x, y) + Offset{across, down} * step, size) *
                        ((2 - std::abs(across)) * (2 - std::abs(down)));
    }
    return sum / 16;
  });
}

Picture resized(const Picture& picture, Size size) {
  const Picture columns = drawn({picture.width, size.height}, [&](int x, int y) {
    return resized_sample([&](int k) { return picture.clamped(x, k); }, y, picture.height, size.height);
  });
  return drawn(size, [&](int x, int y) {
    return resized_sample([&](int k) { return columns.clamped(k, y); }, x, picture.width, size.width);
  });
}

std::array<uint32_t, 3> pcg3d(uint32_t x, uint32_t y, uint32_t seed) {
  std::array v{x, y, seed};
  for (uint32_t& word : v) word = word * 1664525U + 1013904223U;
  for (int round = 0; round < 2; ++round) {
    v[0] += v[1] * v[2];
    v[1] += v[2] * v[0];
    v[2] += v[0] * v[1];
    for (uint32_t& word : v) word ^= word >> 16;
  }
  return v;
}

}  // namespace smashpost
