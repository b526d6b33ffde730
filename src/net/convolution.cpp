#include "net/convolution.h"

namespace smashpost::net {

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
      gains(channels),
      biases(channels) {
  const Layer& layer = model.layers[index];
  const int given = model.channels_of(layer.source);
  const int stored = stored_channels(model, layer.source);
  pairs = (kernel * stored + 1) / 2;
  const size_t count = size_t{2} * kernel * pairs * channels;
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
    const float scale = std::min((65535 - static_cast<float>(taps)) / total, 32767 / largest);
    for (int i = 0; i < taps; ++i) {
      const int row = i / (kernel * given);
      const int place = i / given % kernel * stored + i % given;
      weights[((row * pairs + place / 2) * channels + channel) * 2 + place % 2] =
          static_cast<int16_t>(std::lround(own[i] * scale));
    }
    gains[channel] = unit_of(model, layer.source) / scale / unit_of(model, index + 1);
    biases[channel] = layer.biases[channel] / unit_of(model, index + 1);
  }
}

}  // namespace smashpost::net
