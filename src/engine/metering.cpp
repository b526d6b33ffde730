#include "engine/metering.h"

#include <numbers>

namespace smashpost {
namespace {

std::optional<double> log_average(const Plan& plan, const Frame& picture) {
  constexpr int64_t kMostSamples = 1 << 14;
  constexpr float kBlack = 1e-5F;
  const Size size = picture.format.size;
  const Affine to_rgb = picture.format.codes_to_rgb();
  const int64_t pixels = int64_t{size.width} * size.height;
  const int64_t samples = std::min(pixels, kMostSamples);
  double sum = 0;
  int count = 0;
  for (int64_t i = 0; i < samples; ++i) {
    // Steps of the golden ratio fall in with no pattern that a picture has.
    const double across = std::fmod(static_cast<double>(i) * std::numbers::phi, 1.0) * size.width;
    const int x = samples == pixels ? static_cast<int>(i % size.width) : static_cast<int>(across);
    const auto y = static_cast<int>(i * size.height / samples);
    if (plan.hud && plan.hud->at(x, y) != 0) continue;
    Rgb light = picture.codes(x, y);
    if (!std::isfinite(luma(light)) || min_channel(light) < 0) continue;
    if (picture.format.layout->sample() != Sample::kF32) light = saturate(to_rgb(light));
    for (const Step& step : plan.steps) {
      if (std::holds_alternative<stage::AutoExposure>(step.stage)) break;
      light = apply_pointwise(step.stage, light);
    }
    if (luma(light) < kBlack) continue;
    sum += std::log(std::min(luma(light), kMaxLight));
    ++count;
  }
  return count > 0 ? std::optional(std::exp(sum / count)) : std::nullopt;
}

}  // namespace

float ExposureMeter::next(const Plan& plan, const Frame& picture, const ToneSettings& settings, double seconds) {
  if (const std::optional<double> average = log_average(plan, picture)) {
    const double target = settings.key / *average;
    exposure_ = std::lerp(exposure_.value_or(target), target, 1 - std::exp(-seconds * settings.speed));
  }
  return static_cast<float>(exposure_.value_or(1));
}

Image<float> depth_in_metres(const Frame& depth, float scale) {
  constexpr float kFar = 1e7F;
  const Affine to_rgb = depth.format.codes_to_rgb();
  const bool yuv = depth.format.layout->yuv;
  Image<float> metres(depth.format.size);
  for (int y = 0; y < metres.height; ++y) {
    for (int x = 0; x < metres.width; ++x) {
      const float value =
          scale * (yuv ? to_rgb(depth.codes(x, y)).r : depth.code(0, x, y) / depth.format.layout->peak());
      metres.at(x, y) = value > 0 ? std::min(value, kFar) : kFar;
    }
  }
  return metres;
}

float autofocus(const Image<float>& depth) {
  std::array<float, 9> around{};
  for (int i = 0; i < 9; ++i) {
    around[i] = depth.at(std::clamp(depth.width / 2 + i % 3 - 1, 0, depth.width - 1),
                         std::clamp(depth.height / 2 + i / 3 - 1, 0, depth.height - 1));
  }
  std::nth_element(around.begin(), around.begin() + 4, around.end());
  return around[4];
}

}  // namespace smashpost
