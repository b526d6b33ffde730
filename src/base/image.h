#pragma once

#include <cstddef>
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
};

}  // namespace smashpost
