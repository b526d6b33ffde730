#pragma once

#include "net/point_network.h"
#include "vulkan/chain.h"

namespace smashpost::vulkan {

/// A network as compute passes, with its weights compiled in. A tensor is a texture for each four of its channels. One
/// pass gives up to sixteen channels, so that they share its reads.
class Network {
 public:
  using Tensor = std::vector<pl_tex>;

  explicit Network(net::Model model);

  /// Gives the result of the last layer.
  Tensor draw(Chain& chain, const Tensor& input) const;

 private:
  net::Model model_;
  std::vector<std::vector<std::string>> sums_;  ///< The statements for each four channels, by layer.
};

/// A point network as statements for an effect's own pass. They take the vec4s `n0_0`, `n0_1` and so on, and leave the
/// results of layer N in `nN_0` and on.
struct PointCode {
  explicit PointCode(const net::PointNetwork& network);
  std::string text;
};

}  // namespace smashpost::vulkan
