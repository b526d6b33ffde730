#include "net/convolution.h"

namespace smashpost::net {
namespace {

bool can_pair_rows(const Model& model, const Layer& layer) {
  return layer.kernel == 3 && layer.stride == 1 && layer.source > 0 && model.layers[layer.source - 1].relu &&
         stored_channels(model, layer.source) <= Convolution::kMostPairedChannels;
}

}  // namespace

int stored_channels(const Model& model, int tensor) {
  const int block = tensor == 0 ? 1 : Convolution::kChannelBlock;
  return (model.channels_of(tensor) + block - 1) / block * block;
}

Convolution::Convolution(const Model& model, int index)
    : kernel(model.layers[index].kernel),
      stride(model.layers[index].stride),
      relu(model.layers[index].relu),
      used_channels(model.layers[index].channels),
      channels(stored_channels(model, index + 1)),
      pairs_rows(can_pair_rows(model, model.layers[index])),
      gains(channels),
      biases(channels),
      sum_offsets(channels) {
  const Layer& layer = model.layers[index];
  const int given = model.channels_of(layer.source);
  const int stored = stored_channels(model, layer.source);
  pairs = (kernel * stored + 1) / 2;
  const size_t count = size_t{2} * (pairs_rows ? kDifferenceRow + 1 : kernel) * pairs * channels;
  weights = hwy::AllocateAligned<int16_t>(count);
  if (!weights) throw std::bad_alloc();
  std::fill_n(weights.get(), count, 0);

  const int taps = kernel * kernel * given;
  for (int channel = 0; channel < layer.channels; ++channel) {
    const float* own = &layer.weights[channel * taps];
    float total = 1e-12F;
    float largest = 1e-12F;
    for (int i = 0; i < taps; ++i) {
      total += std::abs(own[i]);
      largest = std::max(largest, std::abs(own[i]));
    }
    // While the weights' magnitudes add up to less than 2^16, no input can overflow a sum.
    const float scale = std::min((65535 - static_cast<float>(taps)) / total, 32766 / largest);
    uint32_t offset = 0;  // It may wrap round, as the sums that it is added to do.
    for (int i = 0; i < kernel * given; ++i) {
      const int place = i / given * stored + i % given;
      const auto weight = [&](int row) -> int16_t& {
        return weights[((row * pairs + place / 2) * channels + channel) * 2 + place % 2];
      };
      const auto exact = [&](int row) { return own[row * kernel * given + i] * scale; };
      for (int row = 0; row < kernel; ++row) weight(row) = static_cast<int16_t>(std::lround(exact(row)));
      if (!pairs_rows) continue;
      const int outer = weight(0) + weight(2);
      weight(kSumRow) = static_cast<int16_t>(std::lround((static_cast<float>(outer) + exact(1)) / 2));
      weight(kDifferenceRow) = static_cast<int16_t>(outer - weight(kSumRow));
      weight(1) = static_cast<int16_t>(weight(kSumRow) - weight(kDifferenceRow));
      offset += static_cast<uint32_t>(weight(kSumRow) * kSumOffset);
    }
    sum_offsets[channel] = static_cast<int32_t>(offset);
    gains[channel] = unit_of(model, layer.source) / scale / unit_of(model, index + 1);
    biases[channel] = layer.biases[channel] / unit_of(model, index + 1);
  }
}

}  // namespace smashpost::net
