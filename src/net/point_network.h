#pragma once

#include <algorithm>
#include <cassert>
#include <numeric>
#include <vector>

#include "net/model.h"

namespace smashpost::net {

/// A network whose layers are all 1x1, so that each place is worked out by itself, in floats. An effect can run it in
/// the middle of its own kernel or pass, with no tensors in between: net/point_layer.h has the vector code, and
/// vulkan/network.h the GLSL. It never changes, so any number of threads may share one.
class PointNetwork {
 public:
  explicit PointNetwork(Model given) : model(std::move(given)) {
    for (const Layer& layer : model.layers) {
      assert(layer.kernel == 1 && layer.source == std::ssize(by_input) && layer.joined == 0);
      std::vector<float>& rows = by_input.emplace_back();
      for (int k = 0; k < std::ssize(layer.weights); ++k)
        rows.push_back(layer.weights[k % layer.channels * model.channels_of(layer.source) + k / layer.channels]);
      rows.insert(rows.end(), layer.biases.begin(), layer.biases.end());
    }
  }

  /// Runs the network at one place, in plain code.
  [[nodiscard]] std::vector<float> run(std::vector<float> values) const {
    for (const Layer& layer : model.layers) {
      std::vector<float> sums = layer.biases;
      for (size_t i = 0; i < sums.size(); ++i) {
        sums[i] = std::inner_product(values.begin(), values.end(), &layer.weights[i * values.size()], sums[i]);
        if (layer.relu) sums[i] = std::max(sums[i], 0.0F);
      }
      values = sums;
    }
    return values;
  }

  Model model;
  /// For each layer, this has a row of weights for each of its inputs, and then a row of biases.
  std::vector<std::vector<float>> by_input;
};

}  // namespace smashpost::net
