#pragma once

#include <string>
#include <vector>

#include "frame/layout.h"
#include "screen/settings.h"

namespace smashpost {

/// A mask image's brightness times its alpha.
Mask load_mask(const std::string& path);
Mask mask_from_rectangles(const std::vector<Rectangle>& rectangles, Size size);
/// Bilinear. Where the sizes match, the mask is returned as it is.
Mask scale_mask(const Mask& mask, Size size);
/// Gives each chroma block of `layout` its highest value, so that no HUD pixel shares its chroma with a graded one.
void grow_to_chroma_blocks(Mask& mask, const Layout& layout);

}  // namespace smashpost
