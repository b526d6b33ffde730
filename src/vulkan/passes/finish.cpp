#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {

void run(Chain& chain, const stage::Sharpen& stage) {
  chain.start(Pass::from("finish:sharpen", chain.texture(), Whole{chain.size()}, stage.strength), chain.size());
}

void run(Chain& chain, const stage::Vignette& stage) {
  const VignetteSettings& s = stage.settings;
  chain.pass().apply("finish:vignette", kPos, chain.size(), s.strength, s.size, s.roundness, s.feather);
}

void run(Chain& chain, const stage::Grain& stage) {
  const GrainSettings& s = stage.settings;
  chain.pass().apply("finish:grain", kPos, s.strength, s.coloured, s.seed, frame_number(chain));
}

void run(Chain& chain, const stage::Pixelise& stage) {
  const Size size = chain.size();
  const Size grid = tiles_over(size, stage.block);
  const auto mean_along = [&](pl_tex picture, Size axis, Size result) {
    return chain.draw(
        Pass::from("resize:area", picture, Whole{axis}, Whole{size_of(picture)}, static_cast<float>(stage.block)),
        result);
  };
  pl_tex means = mean_along(mean_along(chain.texture(), {1, 0}, {grid.width, size.height}), {0, 1}, grid);
  chain.start(Pass::from("finish:blocks", means, stage.block), size);
}

}  // namespace smashpost::vulkan
