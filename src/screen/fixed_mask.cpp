#include "screen/fixed_mask.h"

#include <cmath>

namespace smashpost::screen {

FixedMask::FixedMask(const HudSettings& settings, FileCache& files, Log log)
    : rectangles_(settings.rectangles), log_(std::move(log)) {
  for (const std::string& path : settings.masks)
    images_.emplace_back(path, files.get<Mask>({path}, "", [&] { return load_mask(path); }));
}

std::string FixedMask::misfit(Size size, double pixel_shape) const {
  for (const auto& [path, image] : images_) {
    // A smaller copy of the frame's shape may be off by a pixel from rounding.
    const auto fits = [&, &mask = *image](double width) {
      return std::abs(1.0 * mask.width * size.height / width - mask.height) <= std::max(1.0, 0.01 * mask.height);
    };
    if (fits(size.width) || fits(size.width * pixel_shape)) continue;
    return fmt::format(
        "{}: this {}x{} mask has a different shape from the {}x{} frame; crop or stretch the mask to match", path,
        image->width, image->height, size.width, size.height);
  }
  for (const Rectangle& area : rectangles_) {
    if (area.inside(size).empty())
      return fmt::format("-hud: the rectangle at {},{} is outside the {}x{} frame", area.x, area.y, size.width,
                         size.height);
  }
  return "";
}

Mask FixedMask::for_frame(Size size) const {
  // A job has refused this already. A live host goes on, since its source may change size at any moment.
  if (const std::string problem = misfit(size); !problem.empty()) log_.warn("{}", problem);
  Mask mask(size);
  for (const auto& [path, image] : images_) add_patch(mask, scale_mask(*image, size), 0, 0);
  for (const Rectangle& whole : rectangles_) {
    const Rectangle area = whole.inside(size);
    add_patch(mask, Mask(area.size, 255), area.x, area.y);
  }
  return mask;
}

}  // namespace smashpost::screen
