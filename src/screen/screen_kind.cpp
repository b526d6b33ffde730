#include "screen/screen_kind.h"

#include <numeric>

#include "color/transfer.h"
#include "screen/area_reader.h"
#include "screen/game_hud.h"

namespace smashpost::screen {
namespace {

const net::Network& screen_network() {
  static const net::Network kNetwork("screen_kind.net");
  return kNetwork;
}

}  // namespace

Thumbnail::Thumbnail(const FrameView& picture) {
  constexpr int kSide = 5;  // Of the square of samples in each cell.
  const Size size = picture.format.size;
  const Affine to_rgb = picture.format.codes_to_rgb();
  for (int cell = 0; cell < kCells.width * kCells.height; ++cell) {
    Rgb sum;
    for (int i = 0; i < kSide * kSide; ++i) {
      const int x = cell % kCells.width * kSide + i % kSide;
      const int y = cell / kCells.width * kSide + i / kSide;
      const Rgb codes = picture.codes((2 * x + 1) * size.width / (2 * kCells.width * kSide),
                                      (2 * y + 1) * size.height / (2 * kCells.height * kSide));
      sum = sum + saturate(each(to_rgb(codes), usable_light)) / (kSide * kSide);
    }
    for (int c = 0; c < 3; ++c)
      values_[3 * cell + c] = std::lround(255 * (picture.format.linear ? srgb_encode(sum[c]) : sum[c]));
  }
}

float Thumbnail::distance_to(const Thumbnail& other) const {
  const auto distance = [](int a, int b) { return std::abs(a - b); };
  const int sum = std::inner_product(values_.begin(), values_.end(), other.values_.begin(), 0, std::plus(), distance);
  return static_cast<float>(sum) / static_cast<float>(255 * values_.size());
}

bool Thumbnail::has_colours_of(const Thumbnail& other) const {
  constexpr int kCount = kCells.width * kCells.height;
  constexpr int kAlike = 30;  // This is the mean distance to the nearest colour, in codes summed over the channels.
  std::array<std::array<int, kCount>, 2> nearest{};
  for (auto& distances : nearest) distances.fill(3 * 255);
  for (int a = 0; a < kCount; ++a) {
    for (int b = 0; b < kCount; ++b) {
      int distance = 0;
      for (int c = 0; c < 3; ++c) distance += std::abs(values_[3 * a + c] - other.values_[3 * b + c]);
      nearest[0][a] = std::min(nearest[0][a], distance);
      nearest[1][b] = std::min(nearest[1][b], distance);
    }
  }
  const auto sum_of = [&](int which) { return std::accumulate(nearest[which].begin(), nearest[which].end(), 0); };
  return sum_of(0) + sum_of(1) < 2 * kAlike * kCount;
}

bool Thumbnail::is_black() const {
  // A loading screen has a small emblem in one corner.
  return std::count_if(values_.begin(), values_.end(), [](int value) { return value > 10; }) <= 12;
}

ScreenClassifier::ScreenClassifier() : workspace_(screen_network()) {}

ScreenKind ScreenClassifier::kind_of(const FrameView& picture, const Thumbnail& thumbnail) {
  constexpr Size kSeenAt{192, 108};  // As in tools/fit_screens.py.
  if (thumbnail.is_black()) return ScreenKind::kBlank;
  if (!is_readable(picture.format.size)) return ScreenKind::kUnsure;
  read_area(picture, {0, 0, picture.format.size}, workspace_.input(kSeenAt));
  workspace_.run();
  const auto odds = [&](int channel) { return std::exp(std::min(workspace_.output().mean(channel), 40.0F)); };
  const float all = odds(0) + odds(1) + odds(2) + odds(3);
  if (odds(0) > 0.8F * all) return ScreenKind::kScene;
  if (odds(0) > 0.25F * all) return ScreenKind::kUnsure;
  if (odds(1) + odds(2) < 0.8F * all) return ScreenKind::kOther;
  return odds(1) > odds(2) ? ScreenKind::kMenu : ScreenKind::kVictory;
}

}  // namespace smashpost::screen
