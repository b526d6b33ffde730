#include "effects/hdr_input/sdr_white.h"

#include <algorithm>

#include "effects/hdr_input/hdr_input.h"

namespace smashpost::effects::hdr_input {

namespace {

/// Returns the value that this share of the values lie above.
float level_under(std::vector<float> values, double share) {
  const auto level = values.end() - 1 - static_cast<ptrdiff_t>(share * static_cast<double>(values.size()));
  std::ranges::nth_element(values, level);
  return *level;
}

}  // namespace

void SdrWhiteFinder::add(const FrameView& frame) {
  constexpr int kMostAcross = 200;
  constexpr int kBlock = 4;  // The mean of such a square hides an encoder's ringing.
  const Size size = frame.format.size;
  const int step = std::max(std::max(size.width, size.height) / kMostAcross, kBlock);
  const Affine to_signal = frame.format.codes_to_rgb();
  for (int y = 0; y + kBlock <= size.height; y += step) {
    for (int x = 0; x + kBlock <= size.width; x += step) {
      Rgb sum;
      for (int i = 0; i < kBlock * kBlock; ++i) sum = sum + frame.codes(x + i % kBlock, y + i / kBlock);
      const Rgb light = nits_of(to_signal(sum / (kBlock * kBlock)), frame.format);
      luminances_.push_back(dot(light, kLumaWeights));
      peaks_.push_back(max_channel(light));
      if (min_channel(light) < -0.06F * max_channel(light) - 1) ++wide_;
    }
  }
}

std::optional<float> SdrWhiteFinder::white() const {
  if (luminances_.empty() || wide_ > luminances_.size() / 20) return std::nullopt;
  const float top = level_under(luminances_, 0.0005);
  const float brightest = level_under(luminances_, 0);
  const float most_vivid = level_under(peaks_, 0.01);  // Subsampled chroma overshoots at edges, so this spares more.
  // These are the levels of BT.1886, of BT.2408, and of OBS.
  for (const float level : {100.0F, 203.0F, 300.0F}) {
    if (top >= 0.75F * level && top <= 1.1F * level && most_vivid <= 1.35F * level && brightest <= 1.5F * level)
      return level;
  }
  return std::nullopt;
}

}  // namespace smashpost::effects::hdr_input
