#pragma once

#include "net/model.h"
#include "vulkan/chain.h"

namespace smashpost::vulkan {

/// A network as fragment passes, with its weights compiled in. A tensor is a texture for each four of its channels.
class Network {
 public:
  using Tensor = std::vector<pl_tex>;

  explicit Network(net::Model model);

  /// Gives the result of the last layer.
  Tensor draw(Chain& chain, const Tensor& input) const;

 private:
  net::Model model_;
  std::vector<std::vector<std::string>> sums_;  ///< The statements of each pass, by layer.
};

/// `mat4(...)` with a layer's weights at one tap, from its four inputs that start at `input` to its four results that
/// start at `result`.
std::string weight_matrix(const net::Layer& layer, int tap, int input, int result);
/// `vec4(...)` with those results' biases.
std::string bias_vector(const net::Layer& layer, int result);

}  // namespace smashpost::vulkan
