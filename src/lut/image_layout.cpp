#include "lut/image_layout.h"

#include "base/limits.h"

namespace smashpost {
namespace {

/// One reading must beat the other by this factor. The closest public file has 1.7.
constexpr double kClearMargin = 1.25;

int whole_root(int value) { return static_cast<int>(std::lround(std::sqrt(value))); }

/// The nodes a side of a strip or a square of this size, or 0.
int cube_size_in(Size size, bool square) {
  const int root = static_cast<int>(std::lround(std::cbrt(size.width)));
  if (square) return size.width == size.height && root >= 2 && root * root * root == size.width ? root * root : 0;
  return size.height >= 2 && size.width == size.height * size.height ? size.height : 0;
}

/// The index of the pixel that holds node `index`.
size_t pixel_of(int index, int n, ImageLayout layout) {
  const int r = index % n;
  const int g = index / n % n;
  const int b = index / n / n;
  switch (layout) {
    case ImageLayout::kUnreal:
      return (g * n + b) * n + r;
    case ImageLayout::kUnity:
      return ((n - 1 - g) * n + b) * n + r;
    case ImageLayout::kTiles: {
      const int across = whole_root(n);
      return ((b / across * n + g) * across + b % across) * n + r;
    }
    default:
      return index;  // A Smush strip and a Hald square both list the nodes in order.
  }
}

/// The mean of `measure(step)` between neighbouring nodes along `axis`.
template <typename Measure>
double mean_step(const Lut3d& cube, int axis, Measure measure) {
  const int stride = std::array{1, cube.size, cube.size * cube.size}[axis];
  double sum = 0;
  for (int i = 0; i < static_cast<int>(cube.nodes.size()); ++i) {
    if (i / stride % cube.size > 0) sum += measure(cube.nodes[i] - cube.nodes[i - stride]);
  }
  return sum / (cube.size * cube.size * (cube.size - 1));
}

double roughness(const Lut3d& cube) {
  const auto length = [](Rgb step) { return (std::abs(step.r) + std::abs(step.g) + std::abs(step.b)) / 3; };
  return mean_step(cube, 0, length) + mean_step(cube, 1, length) + mean_step(cube, 2, length);
}

}  // namespace

void check_lut_image_size(Size size) {
  const int nodes = std::max(cube_size_in(size, false), cube_size_in(size, true));
  if (nodes == 0) {
    throw Error("a {}x{} picture is not a LUT: expected a strip such as 256x16 or a square such as 512x512", size.width,
                size.height);
  }
  check_cube_size(nodes);
}

ImageLayout detect_layout(const Image<Rgb>& image) {
  const bool square = image.width == image.height;
  const ImageLayout first = square ? ImageLayout::kTiles : ImageLayout::kSmush;
  const ImageLayout second = square ? ImageLayout::kHald : ImageLayout::kUnreal;
  const Lut3d as_first = cube_from_image(image, first);
  const Lut3d as_second = cube_from_image(image, second);
  if (as_first.nodes == as_second.nodes) return first;
  // In a square the smoother cube is the right one. In a strip, green is the axis along which luma moves more.
  const auto luma_change = [](Rgb step) { return std::abs(luma(step)); };
  const double for_first = square ? roughness(as_second) : mean_step(as_first, 1, luma_change);
  const double for_second = square ? roughness(as_first) : mean_step(as_second, 1, luma_change);
  if (for_first > for_second * kClearMargin) return first;
  if (for_second > for_first * kClearMargin) return second;
  throw Error("the picture reads equally well in two layouts; add -lut-layout {} or -lut-layout {}", name_of(first),
              name_of(second));
}

Lut3d cube_from_image(const Image<Rgb>& image, ImageLayout layout) {
  const int size = cube_size_in(image.size(), is_square(layout));
  if (size == 0) throw Error("a {}x{} picture cannot be in -lut-layout {}", image.width, image.height, name_of(layout));
  Lut3d cube{size, std::vector<Rgb>(image.pixels.size()), {}};
  for (int i = 0; i < size * size * size; ++i) cube.nodes[i] = image.pixels[pixel_of(i, size, layout)];
  return cube;
}

Image<Rgb> image_from_cube(const Lut3d& cube, ImageLayout layout) {
  const int n = cube.size;
  const int root = whole_root(n);
  if (is_square(layout) && root * root != n) {
    throw UsageError("-size {}: the {} layout needs a square number, such as 16, 36 or 64", n, name_of(layout));
  }
  const Size size = is_square(layout) ? Size{n * root, n * root} : Size{n * n, n};
  check_frame_size(size.width, size.height);
  Image<Rgb> image(size);
  for (int i = 0; i < n * n * n; ++i) image.pixels[pixel_of(i, n, layout)] = cube.nodes[i];
  return image;
}

}  // namespace smashpost
