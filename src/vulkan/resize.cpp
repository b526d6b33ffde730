#include "vulkan/resize.h"

// libplacebo's scalers weigh each texel by a kernel at its centre, so none gives the exact mean over a pixel that a
// supersample resolve is. Its Lanczos comes from a table and rings differently from one release to the next, and the
// CPU could not match it.

namespace smashpost::vulkan {

pl_tex resized(Chain& chain, pl_tex picture, Size size) {
  const auto along = [&](Fixed axis, int from, int to, Size result) {
    if (from == to) return;
    const float ratio = static_cast<float>(from) / static_cast<float>(to);
    picture = chain.draw(
        Pass::from(to < from ? "resize:area" : "resize:lanczos", picture, axis, Whole{size_of(picture)}, ratio),
        result);
  };
  const Size source = size_of(picture);
  along(kDown, source.height, size.height, {source.width, size.height});
  along(kAcross, source.width, size.width, size);
  return picture;
}

}  // namespace smashpost::vulkan
