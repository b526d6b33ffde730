#include "screen/mask.h"

#include <algorithm>

#include "base/file.h"
#include "base/limits.h"
#include "frame/image_file.h"

namespace smashpost {

Mask load_mask(const std::string& path) {
  const std::string bytes = read_file(path, kMaxDataFileBytes);
  try {
    const ImageFile file = decode_image(bytes);
    Mask mask(file.colour.size());
    for (size_t i = 0; i < mask.pixels.size(); ++i) {
      mask.pixels[i] = std::lround(255 * luma(file.colour.pixels[i]) * (file.alpha.empty() ? 1 : file.alpha.pixels[i]));
    }
    return mask;
  } catch (const Error& error) {
    throw Error("{}: {}", path, error.what());
  }
}

Mask mask_from_rectangles(const std::vector<Rectangle>& rectangles, Size size) {
  Mask mask(size);
  for (const Rectangle& r : rectangles) {
    const int left = std::min(r.x, size.width);
    const int right = std::min(r.x + r.size.width, size.width);
    for (int y = r.y; y < std::min(r.y + r.size.height, size.height); ++y)
      std::fill(mask.row(y) + left, mask.row(y) + right, 255);
  }
  return mask;
}

Mask scale_mask(const Mask& mask, Size size) {
  if (mask.size() == size) return mask;
  struct Tap {
    int low, high;
    double fraction;
  };
  const auto tap = [](int i, int to, int from) {
    const double position = std::clamp((i + 0.5) * from / to - 0.5, 0.0, from - 1.0);
    const int low = static_cast<int>(position);
    return Tap{low, std::min(low + 1, from - 1), position - low};
  };
  Mask scaled(size);
  for (int y = 0; y < size.height; ++y) {
    const Tap down = tap(y, size.height, mask.height);
    for (int x = 0; x < size.width; ++x) {
      const Tap across = tap(x, size.width, mask.width);
      const auto in_row = [&](int row) {
        return std::lerp<double>(mask.at(across.low, row), mask.at(across.high, row), across.fraction);
      };
      scaled.at(x, y) = std::lround(std::lerp(in_row(down.low), in_row(down.high), down.fraction));
    }
  }
  return scaled;
}

void grow_to_chroma_blocks(Mask& mask, const Layout& layout) {
  for (int y = 0; y < mask.height; ++y) {
    const int other_y = std::min(y ^ layout.chroma_y, mask.height - 1);
    for (int x = 0; x < mask.width; ++x) {
      const int other_x = std::min(x ^ layout.chroma_x, mask.width - 1);
      mask.at(x, y) = std::max({mask.at(x, y), mask.at(other_x, y), mask.at(x, other_y), mask.at(other_x, other_y)});
    }
  }
}

}  // namespace smashpost
