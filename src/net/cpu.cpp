#include <array>
#include <cstring>

#include "net/convolution.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "net/cpu.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace smashpost::net::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<int32_t, Convolution::kChannelBlock> kSum;
constexpr hn::Rebind<float, std::remove_const_t<decltype(kSum)>> kReal;
constexpr hn::Rebind<int16_t, std::remove_const_t<decltype(kSum)>> kStored;
constexpr int kLanes = static_cast<int>(hn::MaxLanes(kSum));
/// As many as the registers have room for.
constexpr int kPixels = kLanes == 16 ? Tensor::kBlock : Tensor::kBlock / 2;
using Sums = decltype(hn::Zero(kSum));

#if HWY_TARGET == HWY_SCALAR
using Pairs = const int16_t*;
HWY_INLINE Pairs load_pairs(const int16_t* from) { return from; }
HWY_INLINE Pairs repeat_pair(const int16_t* from) { return from; }
HWY_INLINE Sums add_products(Sums sums, Pairs a, Pairs b) { return sums + hn::Set(kSum, a[0] * b[0] + a[1] * b[1]); }
#else
constexpr hn::Repartition<int16_t, std::remove_const_t<decltype(kSum)>> kPair;
using Pairs = decltype(hn::Zero(kPair));
HWY_INLINE Pairs load_pairs(const int16_t* from) { return hn::LoadU(kPair, from); }
HWY_INLINE Pairs repeat_pair(const int16_t* from) {
  int32_t both;
  std::memcpy(&both, from, sizeof(both));
  return hn::BitCast(kPair, hn::Set(kSum, both));
}
HWY_INLINE Sums add_products(Sums sums, Pairs a, Pairs b) {
  Sums rest = hn::Zero(kSum);
  const Sums some = hn::ReorderWidenMulAccumulate(kSum, a, b, hn::Zero(kSum), rest);
  return sums + hn::RearrangeToOddPlusEven(some, rest);
}
#endif

/// The sums of kPixels pixels side by side, for `Vectors` vectors of channels. They stay in registers.
template <int Vectors>
struct Block {
  static constexpr int kCount = Vectors * kPixels;

  HWY_INLINE void clear() {
#pragma GCC unroll 32
    for (Sums& sum : sums) sum = hn::Zero(kSum);
  }

  /// Adds one row of the kernel. `step` is how far apart the pixels' values are.
  HWY_INLINE void add(const Convolution& layer, int row, int channel, const int16_t* values, ptrdiff_t step) {
    const ptrdiff_t channels = layer.channels;
    const int16_t* weights = layer.weights.get() + 2 * (row * layer.pairs * channels + channel);
    for (int pair = 0; pair < layer.pairs; ++pair, values += 2, weights += 2 * channels) {
#pragma GCC unroll 32
      for (int i = 0; i < kCount; ++i) {
        sums[i] = add_products(sums[i], repeat_pair(values + i / Vectors * step),
                               load_pairs(weights + i % Vectors * 2 * kLanes));
      }
    }
  }

  Sums sums[kCount];
};

/// Turns sums into the stored values of one row of the result.
class ResultRow {
 public:
  ResultRow(const Convolution& layer, const Tensor* joined, const Tensor& result, int y)
      : gains_(layer.gains.data()),
        biases_(layer.biases.data()),
        channels_(layer.channels),
        least_(layer.relu ? 0 : -32767),
        halved_(joined != nullptr && joined->size() != result.size() ? 1 : 0),
        other_(joined != nullptr ? joined->row(y >> halved_) : nullptr),
        other_gain_(joined != nullptr ? joined->unit() / result.unit() : 0),
        values_(result.row(y)) {}

  template <int Vectors>
  HWY_INLINE void write(const Block<Vectors>& block, int x, int channel) const {
#pragma GCC unroll 32
    for (int i = 0; i < Block<Vectors>::kCount; ++i) {
      const int lane = channel + i % Vectors * kLanes;
      const int column = x + i / Vectors;
      auto value = hn::MulAdd(hn::ConvertTo(kReal, block.sums[i]), hn::LoadU(kReal, gains_ + lane),
                              hn::LoadU(kReal, biases_ + lane));
      if (other_ != nullptr) {
        const auto added = hn::PromoteTo(kSum, hn::LoadU(kStored, other_ + (column >> halved_) * channels_ + lane));
        value = hn::MulAdd(hn::ConvertTo(kReal, added), hn::Set(kReal, other_gain_), value);
      }
      hn::StoreU(hn::DemoteTo(kStored, hn::NearestInt(hn::Max(value, hn::Set(kReal, least_)))), kStored,
                 values_ + column * channels_ + lane);
    }
  }

 private:
  const float* gains_;
  const float* biases_;
  ptrdiff_t channels_;
  float least_;
  int halved_;
  const int16_t* other_;
  float other_gain_;
  int16_t* values_;
};

/// Row `y` of the result, for `Vectors` vectors of channels from `channel` on.
template <int Vectors>
HWY_NOINLINE void convolve_row(const Convolution& layer, const Tensor& source, ResultRow result, int width, int y,
                               int channel) {
  const int padding = (layer.kernel - 1) / 2;
  const ptrdiff_t step = layer.stride * source.channels();
  std::array<const int16_t*, Tensor::kRollingRows> rows{};
  for (int row = 0; row < layer.kernel; ++row)
    rows[row] = source.row(y * layer.stride - padding + row) - padding * source.channels();
  for (int x = 0; x < width; x += kPixels) {
    Block<Vectors> block;
    block.clear();
    for (int row = 0; row < layer.kernel; ++row) block.add(layer, row, channel, rows[row] + x * step, step);
    result.write(block, x, channel);
  }
}

/// A run of the four source rows that two result rows read, combined as Convolution::kSumRow describes.
struct Combined {
  static constexpr int kRun = 32;  ///< In pixels. It is short, so that it stays in the fastest cache.
  using Values = std::array<int16_t, size_t{kRun + 2} * Convolution::kMostPairedChannels>;

  /// For result rows `y` and `y + 1`, and `count` pixels from `x` on.
  void fill(const Tensor& source, int x, int count, int y) {
    step = source.channels();
    const int16_t* HWY_RESTRICT a = source.row(y - 1) + (x - 1) * step;
    const int16_t* HWY_RESTRICT b = source.row(y) + (x - 1) * step;
    const int16_t* HWY_RESTRICT c = source.row(y + 1) + (x - 1) * step;
    const int16_t* HWY_RESTRICT d = source.row(y + 2) + (x - 1) * step;
    for (ptrdiff_t i = 0, end = (count + 2) * step; i < end; ++i) {
      sum[i] = static_cast<int16_t>(b[i] + c[i] - Convolution::kSumOffset);
      difference[i] = static_cast<int16_t>(c[i] - b[i]);
      upper[i] = static_cast<int16_t>(a[i] - c[i]);
      lower[i] = static_cast<int16_t>(d[i] - b[i]);
    }
  }

  HWY_ALIGN Values sum;
  Values difference;
  Values upper;
  Values lower;
  ptrdiff_t step;
};

/// `count` pixels of two rows of the result from `first` on, for `Vectors` vectors of channels from `channel` on.
template <int Vectors>
HWY_NOINLINE void convolve_pair(const Convolution& layer, const Combined& source, ResultRow upper, ResultRow lower,
                                int first, int count, int channel) {
  const ptrdiff_t step = source.step;
  for (int x = 0; x < count; x += kPixels) {
    Block<Vectors> block;
    Block<Vectors> other;
#pragma GCC unroll 32
    for (int i = 0; i < Block<Vectors>::kCount; ++i)
      other.sums[i] = hn::LoadU(kSum, &layer.sum_offsets[channel + i % Vectors * kLanes]);
    other.add(layer, Convolution::kSumRow, channel, &source.sum[x * step], step);
    block.clear();
    block.add(layer, Convolution::kDifferenceRow, channel, &source.difference[x * step], step);
#pragma GCC unroll 32
    for (int i = 0; i < Block<Vectors>::kCount; ++i) {
      const Sums sum = other.sums[i];
      const Sums difference = block.sums[i];
      block.sums[i] = sum + difference;
      other.sums[i] = sum - difference;
    }
    block.add(layer, 0, channel, &source.upper[x * step], step);
    upper.write(block, first + x, channel);
    other.add(layer, 2, channel, &source.lower[x * step], step);
    lower.write(other, first + x, channel);
  }
}

void convolve_one_row(const Convolution& layer, const Tensor& source, const ResultRow& result, int width, int y) {
  for (int channel = 0; channel < layer.used_channels; channel += 2 * kLanes)
    (channel + kLanes < layer.used_channels ? convolve_row<2> : convolve_row<1>)(layer, source, result, width, y,
                                                                                 channel);
}

void convolve_two_rows(const Convolution& layer, const Tensor& source, const ResultRow& upper, const ResultRow& lower,
                       int y) {
  Combined combined;
  for (int x = 0; x < source.size().width; x += Combined::kRun) {
    const int count = std::min(Combined::kRun, (source.size().width - x + kPixels - 1) / kPixels * kPixels);
    combined.fill(source, x, count, y);
    for (int channel = 0; channel < layer.used_channels; channel += 2 * kLanes)
      (channel + kLanes < layer.used_channels ? convolve_pair<2> : convolve_pair<1>)(layer, combined, upper, lower, x,
                                                                                     count, channel);
  }
}

}  // namespace

void convolve(const Convolution& layer, const Tensor& source, const Tensor* joined, const Tensor& result, int first,
              int end) {
  const int width = result.size().width;
  const auto row = [&](int y) { return ResultRow(layer, joined, result, y); };
  int y = first;
  for (; layer.pairs_rows && y + 1 < end; y += 2) convolve_two_rows(layer, source, row(y), row(y + 1), y);
  for (; y < end; ++y) convolve_one_row(layer, source, row(y), width, y);
  // The last block of pixels may have run into the border.
  for (y = first; y < end; ++y) std::fill_n(result.row(y) + width * layer.channels, 2 * layer.channels, 0);
}

}  // namespace smashpost::net::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::net {

HWY_EXPORT(convolve);

void Convolution::run(const Tensor& source, const Tensor* joined, const Tensor& result, int first, int end) const {
  HWY_DYNAMIC_DISPATCH(convolve)(*this, source, joined, result, first, end);
}

}  // namespace smashpost::net
#endif
