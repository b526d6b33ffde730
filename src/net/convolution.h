#pragma once

#include <vector>

#include "net/model.h"
#include "net/tensor.h"

namespace smashpost::net {

/// A layer in the form that the CPU runs: 16-bit weights and values, whose products are summed in 32 bits.
struct Convolution {
  /// The result's channels are rounded up to a multiple of this, which is the widest vector of sums.
  static constexpr int kChannelBlock = 16;

  /// A 3x3 layer makes two rows at once with four rows of products in place of six, by Winograd's F(2, 3) as Lavin and
  /// Gray (2016) describe it. With the source's rows a, b, c and d, and the kernel's rows p, q and r:
  ///
  ///     S = (b + c) (p + q + r) / 2        upper = S + D + (a - c) p
  ///     D = (c - b) (p - q + r) / 2        lower = S - D + (d - b) r
  ///
  /// The weights are rounded so that both halves are whole, and so the result is exactly that of one row at a time.
  /// These are the rows of `weights` that hold the halves for S and for D.
  static constexpr int kSumRow = 3;
  static constexpr int kDifferenceRow = 4;
  /// This is taken from b + c, which would not fit in 16 bits, and `sum_offsets` puts it back.
  static constexpr int kSumOffset = 32767;
  static constexpr int kMostPairedChannels = 64;

  /// For the layer that makes tensor `index + 1`.
  Convolution(const Model& model, int index);

  /// Writes rows `first` up to `end` of `result`. `joined` may be null.
  void run(const Tensor& source, const Tensor* joined, const Tensor& result, int first, int end) const;

  int kernel;
  int stride;
  bool relu;
  int used_channels;  ///< The model's own. The rest stay zero.
  int channels;
  int pairs;  ///< Of values in one row of the kernel. The multiplier takes two at a time.
  /// Whether it makes two rows at once. Its source must have no negative value, so that each difference fits.
  bool pairs_rows;
  /// By kernel row, then pair, then result channel, and then the pair's two.
  hwy::AlignedFreeUniquePtr<int16_t[]> weights;
  std::vector<float> gains;  ///< From each channel's sum to its stored value.
  std::vector<float> biases;
  std::vector<int32_t> sum_offsets;
};

/// How many channels a tensor is stored with.
int stored_channels(const Model& model, int tensor);
/// What a stored 1 stands for in a tensor. A value saturates only at four times the tensor's usual range.
inline float unit_of(const Model& model, int tensor) { return std::max(model.range_of(tensor), 1e-6F) / 8192; }

}  // namespace smashpost::net
