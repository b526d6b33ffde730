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

/// In pixels from the top left corner.
struct Rectangle {
  int x = 0;
  int y = 0;
  Size size;

  bool operator==(const Rectangle&) const = default;
  static constexpr Rectangle between(int left, int top, int right, int bottom) {
    return {left, top, {std::max(right - left, 0), std::max(bottom - top, 0)}};
  }
  /// The first column and the first row beyond it.
  [[nodiscard]] constexpr int right() const { return x + size.width; }
  [[nodiscard]] constexpr int bottom() const { return y + size.height; }
  [[nodiscard]] constexpr bool empty() const { return size.width == 0 || size.height == 0; }
  /// The part that lies in a picture of size `whole`.
  [[nodiscard]] constexpr Rectangle inside(Size whole) const {
    return between(std::max(x, 0), std::max(y, 0), std::min(right(), whole.width), std::min(bottom(), whole.height));
  }
};

/// The same part of a picture after it has been resized, to the nearest pixel.
constexpr Rectangle rescaled(const Rectangle& part, Size from, Size to) {
  const auto along = [](int64_t place, int before, int after) {
    return static_cast<int>((place * after + before / 2) / before);
  };
  return Rectangle::between(along(part.x, from.width, to.width), along(part.y, from.height, to.height),
                            along(part.right(), from.width, to.width), along(part.bottom(), from.height, to.height));
}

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

  bool operator==(const Image&) const = default;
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
