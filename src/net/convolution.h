#pragma once

#include <vector>

#include "net/model.h"
#include "net/tensor.h"

namespace smashpost::net {

/// A layer in the form that the CPU runs: 16-bit weights and values, whose products are summed in 32 bits.
struct Convolution {
  /// The result's channels are rounded up to a multiple of this, which is the widest vector of sums.
  static constexpr int kChannelBlock = 16;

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
  /// By kernel row, then pair, then result channel, and then the pair's two.
  hwy::AlignedFreeUniquePtr<int16_t[]> weights;
  std::vector<float> gains;  ///< From each channel's sum to its stored value.
  std::vector<float> biases;
};

/// How many channels a tensor is stored with.
int stored_channels(const Model& model, int tensor);
/// What a stored 1 stands for in a tensor. A value saturates only at four times the tensor's usual range.
inline float unit_of(const Model& model, int tensor) { return std::max(model.range_of(tensor), 1e-6F) / 8192; }

}  // namespace smashpost::net
