#pragma once

#include <string_view>
#include <vector>

#include "base/image.h"

namespace smashpost {

/// The bytes of a file in weights/. The build generates this function.
std::string_view weights_file(std::string_view name);

namespace net {

/// One convolution. Tensor 0 is the network's input, and tensor N is the result of the Nth layer.
struct Layer {
  int source = 0;  ///< The tensor that it reads. Beyond its edges that tensor is zero.
  int joined =
      0;  ///< A tensor that is added to the result, with each value repeated if it is half the size. 0 is none.
  int kernel = 3;  ///< The side of the square that it reads, from 1 to 4. That starts (kernel - 1) / 2 pixels back.
  int stride = 1;
  int channels = 0;
  bool relu = true;            ///< Whether negative results become 0.
  float range = 1;             ///< The largest magnitude that the result had on typical input.
  std::vector<float> weights;  ///< By result channel, then row, then column, then source channel.
  std::vector<float> biases;

  [[nodiscard]] int padding() const { return (kernel - 1) / 2; }
  [[nodiscard]] Size size_for(Size source_size) const {
    const auto along = [&](int length) { return (length + 2 * padding() - kernel) / stride + 1; };
    return {along(source_size.width), along(source_size.height)};
  }
};

/// A small convolutional network, as tools/network.py saves it.
///
/// The file is little-endian, with 32-bit numbers. It starts with "SPNW", the version (1), the count of layers, and the
/// input's channels and range. Each layer then has the first seven fields of Layer in order, its weights as 16-bit
/// floats, and its biases.
struct Model {
  int input_channels = 0;
  float input_range = 1;
  std::vector<Layer> layers;

  /// A file that is damaged or cut short is an Error.
  static Model parse(std::string_view bytes);

  [[nodiscard]] int channels_of(int tensor) const { return tensor == 0 ? input_channels : layers[tensor - 1].channels; }
  [[nodiscard]] float range_of(int tensor) const { return tensor == 0 ? input_range : layers[tensor - 1].range; }
  /// The network's outputs, which are the tensors that no layer reads.
  [[nodiscard]] std::vector<int> outputs() const;
};

}  // namespace net
}  // namespace smashpost
