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

/// One row of the result, for `Vectors` vectors of channels from `channel` on.
template <int Vectors>
HWY_NOINLINE void convolve_row(const Convolution& layer, const Tensor& source, const Tensor* joined,
                               const Tensor& result, int y, int channel) {
  const int padding = (layer.kernel - 1) / 2;
  const ptrdiff_t step = layer.stride * source.channels();
  const ptrdiff_t channels = layer.channels;
  const int halved = joined != nullptr && joined->size() != result.size() ? 1 : 0;
  const int16_t* other = joined != nullptr ? joined->row(y >> halved) + channel : nullptr;
  const auto other_gain = hn::Set(kReal, joined != nullptr ? joined->unit() / result.unit() : 0);
  const auto least = hn::Set(kReal, layer.relu ? 0 : -32767);
  std::array<const int16_t*, Tensor::kRollingRows> rows{};
  for (int row = 0; row < layer.kernel; ++row)
    rows[row] = source.row(y * layer.stride - padding + row) - padding * source.channels();
  int16_t* out = result.row(y) + channel;
  for (int x = 0; x < result.size().width; x += kPixels) {
    Sums sums[Vectors][kPixels];
#pragma GCC unroll 32
    for (int i = 0; i < Vectors * kPixels; ++i) sums[i / kPixels][i % kPixels] = hn::Zero(kSum);
    const int16_t* weights = layer.weights.get() + 2 * channel;
    for (int row = 0; row < layer.kernel; ++row) {
      const int16_t* values = rows[row] + x * step;
      for (int pair = 0; pair < layer.pairs; ++pair, values += 2, weights += 2 * channels) {
#pragma GCC unroll 32
        for (int i = 0; i < Vectors * kPixels; ++i) {
          Sums& sum = sums[i % Vectors][i / Vectors];
          sum = add_products(sum, repeat_pair(values + i / Vectors * step),
                             load_pairs(weights + i % Vectors * 2 * kLanes));
        }
      }
    }
#pragma GCC unroll 32
    for (int i = 0; i < Vectors * kPixels; ++i) {
      const int lane = i / kPixels * kLanes;
      const int column = x + i % kPixels;
      auto value =
          hn::MulAdd(hn::ConvertTo(kReal, sums[i / kPixels][i % kPixels]),
                     hn::LoadU(kReal, &layer.gains[channel + lane]), hn::LoadU(kReal, &layer.biases[channel + lane]));
      if (other != nullptr) {
        const auto added = hn::PromoteTo(kSum, hn::LoadU(kStored, other + (column >> halved) * channels + lane));
        value = hn::MulAdd(hn::ConvertTo(kReal, added), other_gain, value);
      }
      hn::StoreU(hn::DemoteTo(kStored, hn::NearestInt(hn::Max(value, least))), kStored, out + column * channels + lane);
    }
  }
}

}  // namespace

void convolve(const Convolution& layer, const Tensor& source, const Tensor* joined, const Tensor& result, int first,
              int end) {
  for (int y = first; y < end; ++y) {
    int channel = 0;
    for (; channel + kLanes < layer.used_channels; channel += 2 * kLanes)
      convolve_row<2>(layer, source, joined, result, y, channel);
    if (channel < layer.used_channels) convolve_row<1>(layer, source, joined, result, y, channel);
    // The last block of pixels may have run into the border.
    std::fill_n(result.row(y) + result.size().width * layer.channels, 2 * layer.channels, 0);
  }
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
