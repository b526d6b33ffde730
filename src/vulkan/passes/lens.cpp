#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {

void run(Chain& chain, const stage::Lens& stage) {
  const auto [distortion, dispersion, scale] = stage.settings;
  chain.start(Pass::from("lens:lens", Filtered{chain.texture()}, chain.size(), distortion, dispersion, scale,
                         dispersion != 0 ? 12 : 1),
              chain.size());
}

}  // namespace smashpost::vulkan
