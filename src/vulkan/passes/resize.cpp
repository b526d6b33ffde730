#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {

pl_tex resized(Chain& chain, pl_tex picture, Size size) {
  const auto along = [&](Size axis, int from, int to, Size result) {
    if (from == to) return;
    const float ratio = static_cast<float>(from) / static_cast<float>(to);
    picture = chain.draw(
        Pass::from(to < from ? "resize:area" : "resize:lanczos", picture, Whole{axis}, Whole{size_of(picture)}, ratio),
        result);
  };
  const Size source = size_of(picture);
  along({1, 0}, source.width, size.width, {size.width, source.height});
  along({0, 1}, source.height, size.height, size);
  return picture;
}

void run(Chain& chain, const stage::Resize& stage) { chain.start(resized(chain, chain.texture(), stage.size)); }

}  // namespace smashpost::vulkan
