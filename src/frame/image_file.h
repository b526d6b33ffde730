#pragma once

#include <string>
#include <string_view>

#include "base/image.h"
#include "color/rgb.h"

// The small images the library reads itself: LUTs and HUD masks. Footage goes through media/.

namespace smashpost {

struct ImageFile {
  Image<Rgb> colour;   ///< The stored codes over their peak. Gamma and ICC chunks are ignored.
  Image<float> alpha;  ///< Empty when the file has none.
};

/// Whether `bytes` start as a PNG, JPEG, BMP or PNM does, or as an image that decode_image() refuses by name.
bool looks_like_image(std::string_view bytes);
/// Decodes those formats and TGA. `check_size` may throw to refuse a size before any pixel is read.
ImageFile decode_image(std::string_view bytes, void (*check_size)(Size) = nullptr);
/// An RGB PNG of 8 or 16 bits a channel. A `comment` goes into a text chunk ahead of the pixels.
std::string encode_png(const Image<Rgb>& image, int depth, std::string comment = "");

}  // namespace smashpost
