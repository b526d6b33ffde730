#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace smashpost {

struct Size {
  int width = 0;
  int height = 0;
  bool operator==(const Size&) const = default;
};

/// How many squares of `side` pixels cover `size`, each way.
constexpr Size tiles_over(Size size, int side) {
  return {(size.width + side - 1) / side, (size.height + side - 1) / side};
}

/// `size` over `divisor`, rounded down and at least 1.
constexpr Size shrunk(Size size, int divisor) {
  return {std::max(size.width / divisor, 1), std::max(size.height / divisor, 1)};
}

/// Pixels row by row from the top, with no padding.
template <typename T>
struct Image {
  int width = 0;
  int height = 0;
  std::vector<T> pixels;

  Image() = default;
  explicit Image(Size size, T fill = {})
      : width(size.width), height(size.height), pixels(static_cast<size_t>(width) * height, fill) {}

  [[nodiscard]] Size size() const { return {width, height}; }
  [[nodiscard]] bool empty() const { return pixels.empty(); }
  [[nodiscard]] T* row(int y) { return pixels.data() + static_cast<size_t>(y) * width; }
  [[nodiscard]] const T* row(int y) const { return pixels.data() + static_cast<size_t>(y) * width; }
  [[nodiscard]] T& at(int x, int y) { return row(y)[x]; }
  [[nodiscard]] const T& at(int x, int y) const { return row(y)[x]; }
  /// The nearest pixel inside the image.
  [[nodiscard]] const T& clamped(int x, int y) const {
    return at(std::clamp(x, 0, width - 1), std::clamp(y, 0, height - 1));
  }
};

/// An image whose pixels are `pixel(x, y)`.
template <typename Pixel>
auto drawn(Size size, Pixel pixel) {
  Image<decltype(pixel(0, 0))> image(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) image.at(x, y) = pixel(x, y);
  }
  return image;
}

/// 255 where the input is kept, 0 where it is processed.
using Mask = Image<uint8_t>;

}  // namespace smashpost
