#pragma once

#include <array>

#include "base/image.h"
#include "base/log.h"
#include "lut/lut.h"

namespace smashpost {

/// How a cube is laid out in a picture. docs/luts.md draws each.
enum class ImageLayout { kAuto, kSmush, kUnreal, kUnity, kTiles, kHald };
inline constexpr auto kImageLayoutNames = std::to_array({"auto", "smush", "unreal", "unity", "tiles", "hald"});

inline const char* name_of(ImageLayout layout) { return kImageLayoutNames.at(static_cast<size_t>(layout)); }
inline bool is_square(ImageLayout layout) { return layout == ImageLayout::kTiles || layout == ImageLayout::kHald; }

/// What the user says of a LUT image.
struct ImageReading {
  ImageLayout layout = ImageLayout::kAuto;
  int row = 1;  ///< Which strip of an atlas, from the top.
};

/// Throws unless some layout, or an atlas, has this picture size.
void check_lut_image_size(Size size);

/// How many strips are stacked in the picture, as in ReShade's MultiLUT files. 1 for any other LUT.
int strips_in(const Image<Rgb>& image);
Image<Rgb> strip_of(const Image<Rgb>& atlas, int row);

/// The layout that `image` is in. Throws, naming -lut-layout, when two readings are too close to call.
ImageLayout detect_layout(const Image<Rgb>& image, const Log& log);
/// The same for a strip whose tiles are known to step through blue.
ImageLayout detect_green_direction(const Image<Rgb>& strip);

Lut3d cube_from_image(const Image<Rgb>& image, ImageLayout layout);
/// The square layouts need a cube whose size is a square number.
Image<Rgb> image_from_cube(const Lut3d& cube, ImageLayout layout);

}  // namespace smashpost
