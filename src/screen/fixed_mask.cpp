#include "screen/fixed_mask.h"

#include <cmath>
#include "base/error.h"

namespace smashpost::screen {

FixedMask::FixedMask(const HudSettings& settings, FileCache& files) : rectangles_(settings.rectangles) {
  for (const std::string& path : settings.masks)
    images_.emplace_back(path, files.get<Mask>({path}, "", [&] { return load_mask(path); }));
}

Mask FixedMask::for_frame(Size size) const {
  Mask mask(size);
  for (const auto& [path, file] : images_) {
    const Mask& image = *file;
    // A smaller copy of the frame's shape may be off by a pixel from rounding.
    const double fitting_height = 1.0 * image.width * size.height / size.width;
    if (std::abs(fitting_height - image.height) > std::max(1.0, 0.01 * image.height)) {
      throw Error("{}: this {}x{} mask has a different shape from the {}x{} frame; crop or stretch the mask to match",
                  path, image.width, image.height, size.width, size.height);
    }
    add_patch(mask, scale_mask(image, size), 0, 0);
  }
  for (const Rectangle& whole : rectangles_) {
    const Rectangle area = whole.inside(size);
    if (area.empty())
      throw Error("-hud: the rectangle at {},{} is outside the {}x{} frame", whole.x, whole.y, size.width, size.height);
    add_patch(mask, Mask(area.size, 255), area.x, area.y);
  }
  return mask;
}

}  // namespace smashpost::screen
