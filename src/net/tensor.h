#pragma once

#include <hwy/aligned_allocator.h>

#include <algorithm>
#include <cmath>
#include <new>

#include "base/image.h"

namespace smashpost::net {

/// A picture of 16-bit fixed-point values, with each pixel's channels side by side and a border of zeros.
class Tensor {
 public:
  /// A convolution works on this many pixels at once, so it may write a little past a row's end, and read twice as far.
  static constexpr int kBlock = 8;

  /// How many rows a rolling tensor holds, which is the most that a convolution reads.
  static constexpr int kRollingRows = 4;

  /// It keeps its memory, and its values, while its shape stays the same. In a rolling tensor each row takes the place
  /// of the one kRollingRows above it.
  void shape(Size size, int channels, float unit, bool rolling = false) {
    unit_ = unit;
    if (size == size_ && channels == channels_ && rolling == rolling_) return;
    rolling_ = rolling;
    size_ = size;
    channels_ = channels;
    pitch_ = static_cast<ptrdiff_t>(size.width + 2 * kBlock + 4) * channels;
    const size_t count = pitch_ * ((rolling ? kRollingRows : size.height) + 2);
    values_ = hwy::AllocateAligned<int16_t>(count);
    if (!values_) throw std::bad_alloc();
    std::fill_n(values_.get(), count, 0);
  }

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] int channels() const { return channels_; }
  /// What a stored 1 stands for.
  [[nodiscard]] float unit() const { return unit_; }
  /// Every row outside the picture is the same row of zeros.
  [[nodiscard]] int16_t* row(int y) const {
    const int place = rolling_ ? y % kRollingRows : y;
    return values_.get() + (y < 0 || y >= size_.height ? 0 : place + 1) * pitch_ + channels_;
  }

  [[nodiscard]] float at(int x, int y, int channel) const {
    return static_cast<float>(row(y)[x * channels_ + channel]) * unit_;
  }
  void set(int x, int y, int channel, float value) {
    row(y)[x * channels_ + channel] = static_cast<int16_t>(std::lround(std::clamp(value / unit_, -32767.0F, 32767.0F)));
  }
  [[nodiscard]] float mean(int channel) const {
    float sum = 0;
    for (int i = 0; i < size_.width * size_.height; ++i) sum += at(i % size_.width, i / size_.width, channel);
    return sum / static_cast<float>(size_.width * size_.height);
  }

 private:
  Size size_;
  int channels_ = 0;
  float unit_ = 1;
  bool rolling_ = false;
  ptrdiff_t pitch_ = 0;
  hwy::AlignedFreeUniquePtr<int16_t[]> values_;
};

}  // namespace smashpost::net
