#include "screen/mask.h"

#include <algorithm>
#include <cstring>

#include "base/file.h"
#include "base/limits.h"
#include "frame/image_file.h"

namespace smashpost {
namespace {

/// Most of a mask is 0, so this skips whole blocks of it.
HudMask::Span span_of(const uint8_t* row, int width) {
  constexpr int kBlock = 64;
  static constexpr std::array<uint8_t, kBlock> kZeros{};
  int first = 0;
  int end = width;
  while (first + kBlock <= end && std::memcmp(row + first, kZeros.data(), kBlock) == 0) first += kBlock;
  while (first + kBlock <= end && std::memcmp(row + end - kBlock, kZeros.data(), kBlock) == 0) end -= kBlock;
  while (first < end && row[first] == 0) ++first;
  while (first < end && row[end - 1] == 0) --end;
  return first < end ? HudMask::Span{first, end} : HudMask::Span{};
}

}  // namespace

Mask load_mask(const std::string& path) {
  const std::string bytes = read_file(path, kMaxDataFileBytes);
  try {
    const ImageFile file = decode_image(bytes);
    Mask mask(file.colour.size());
    for (size_t i = 0; i < mask.pixels.size(); ++i) {
      mask.pixels[i] = std::lround(255 * luma(file.colour.pixels[i]) * (file.alpha.empty() ? 1 : file.alpha.pixels[i]));
    }
    return mask;
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
}

Mask scale_mask(const Mask& mask, Size size) {
  if (mask.size() == size) return mask;
  constexpr int kWhole = 1 << 11;
  struct Tap {
    int low, high, share;  // `share` is that of `high`, out of kWhole.
  };
  const auto tap = [](int i, int to, int from) {
    const double position = std::clamp((i + 0.5) * from / to - 0.5, 0.0, from - 1.0);
    const int low = static_cast<int>(position);
    return Tap{low, std::min(low + 1, from - 1), static_cast<int>(std::lround((position - low) * kWhole))};
  };
  std::vector<Tap> across(size.width);
  for (int x = 0; x < size.width; ++x) across[x] = tap(x, size.width, mask.width);
  Mask scaled(size);
  std::vector<int> between(mask.width);
  for (int y = 0; y < size.height; ++y) {
    const Tap down = tap(y, size.height, mask.height);
    const uint8_t* low = mask.row(down.low);
    const uint8_t* high = mask.row(down.high);
    const HudMask::Span span = joined(span_of(low, mask.width), span_of(high, mask.width));
    if (span.end == 0) continue;
    for (int x = std::max(span.first - 1, 0); x < std::min(span.end + 1, mask.width); ++x)
      between[x] = low[x] * (kWhole - down.share) + high[x] * down.share;
    const auto first = std::partition_point(across.begin(), across.end(), [&](Tap t) { return t.high < span.first; });
    uint8_t* to = scaled.row(y) + (first - across.begin());
    for (auto t = first; t != across.end() && t->low < span.end; ++t)
      *to++ = (between[t->low] * (kWhole - t->share) + between[t->high] * t->share + kWhole * kWhole / 2) /
              (kWhole * kWhole);
  }
  return scaled;
}

bool keeps_nothing(const Mask& mask) {
  return span_of(mask.pixels.data(), static_cast<int>(mask.pixels.size())).end == 0;
}

void add_patch(Mask& mask, const Mask& patch, int x, int y) {
  const Rectangle area = Rectangle{x, y, patch.size()}.inside(mask.size());
  for (int row = area.y; row < area.bottom() && !area.empty(); ++row) {
    const uint8_t* from = &patch.at(area.x - x, row - y);
    uint8_t* to = &mask.at(area.x, row);
    std::transform(from, from + area.size.width, to, to, [](uint8_t a, uint8_t b) { return std::max(a, b); });
  }
}

void grow_to_chroma_blocks(Mask& mask, const Layout& layout) {
  for (int y = 0; y < mask.height; ++y) {
    const int other_y = std::min(y ^ layout.chroma_y, mask.height - 1);
    for (int x = 0; x < mask.width; ++x) {
      const int other_x = std::min(x ^ layout.chroma_x, mask.width - 1);
      mask.at(x, y) = std::max({mask.at(x, y), mask.at(other_x, y), mask.at(x, other_y), mask.at(other_x, other_y)});
    }
  }
}

HudMask::HudMask(Mask pixels) : pixels_(std::move(pixels)), spans_(pixels_.height) {
  for (int y = 0; y < pixels_.height; ++y) spans_[y] = span_of(pixels_.row(y), pixels_.width);
}

Mask HudMask::cleared() && {
  for (int y = 0; y < pixels_.height; ++y)
    std::fill(pixels_.row(y) + spans_[y].first, pixels_.row(y) + spans_[y].end, 0);
  return std::move(pixels_);
}

SharedMask HudMask::resized(Size size) const {
  const std::lock_guard lock(mutex_);
  if (!resized_ || resized_->pixels().size() != size) resized_ = std::make_shared<HudMask>(scale_mask(pixels_, size));
  return resized_;
}

}  // namespace smashpost
