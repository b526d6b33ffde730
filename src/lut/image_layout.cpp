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

Rgb mean_change(const Lut3d& cube, int axis) {
  Rgb change;
  for (int c = 0; c < 3; ++c) change[c] = static_cast<float>(mean_step(cube, axis, [c](Rgb step) { return step[c]; }));
  return change;
}

/// The nodes a side of each strip of an atlas of this size, or 0.
int atlas_cube_size(Size size) {
  const int n = whole_root(size.width);
  return n >= 4 && n * n == size.width && size.height % n == 0 && cube_size_in(size, true) == 0 ? n : 0;
}

Error not_a_lut(Size size) {
  return Error(
      "a {}x{} picture is not a LUT: expected a strip such as 256x16, several stacked, or a square such as 512x512",
      size.width, size.height);
}

}  // namespace

void check_lut_image_size(Size size) {
  const int nodes = std::max({cube_size_in(size, false), cube_size_in(size, true), atlas_cube_size(size)});
  if (nodes == 0) throw not_a_lut(size);
  check_cube_size(nodes);
}

int strips_in(const Image<Rgb>& image) {
  const int n = atlas_cube_size(image.size());
  if (n == 0 || n == image.height) return 1;
  // A screenshot may have such a size too. In a LUT, red starts again at each tile.
  double between = 0;
  double within = 0;
  for (int y = 0; y < image.height; ++y) {
    for (int x = 1; x < image.width; ++x) {
      const Rgb step = image.at(x, y) - image.at(x - 1, y);
      (x % n == 0 ? between : within) += std::sqrt(dot(step, step));
    }
  }
  if (between / (n - 1) <= 2 * within / (image.width - n)) throw not_a_lut(image.size());
  return image.height / n;
}

Image<Rgb> strip_of(const Image<Rgb>& atlas, int row) {
  const int n = whole_root(atlas.width);
  return drawn({atlas.width, n}, [&](int x, int y) { return atlas.at(x, (row - 1) * n + y); });
}

ImageLayout detect_green_direction(const Image<Rgb>& strip) {
  const Lut3d cube = cube_from_image(strip, ImageLayout::kUnreal);
  // A negative falls along all three.
  const bool upwards = mean_change(cube, 1).g < 0 && mean_change(cube, 0).r > 0 && mean_change(cube, 2).b > 0;
  return upwards ? ImageLayout::kUnity : ImageLayout::kUnreal;
}

ImageLayout detect_layout(const Image<Rgb>& image, const Log& log) {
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
  if (for_first <= for_second * kClearMargin && for_second <= for_first * kClearMargin) {
    throw Error("the picture reads equally well in two layouts; add -lut-layout {} or -lut-layout {}", name_of(first),
                name_of(second));
  }
  if (square) return for_first > for_second ? first : second;
  const ImageLayout other = detect_green_direction(image);
  const ImageLayout found = for_first > for_second ? first : other;
  const Rgb green = mean_change(as_first, 1);
  const auto in_line = [](Rgb a, Rgb b) { return dot(a, b) * dot(a, b) > 0.995F * dot(a, a) * dot(b, b); };
  // A gradient map has one hue too, but follows luma, in which green is at least five times blue.
  const bool follows_luma = std::max(for_first, for_second) > 3 * std::min(for_first, for_second);
  if (in_line(green, mean_change(as_first, 2)) && (in_line(green, {1, 1, 1}) || !follows_luma)) {
    log.warn(
        "the layout of a black-and-white LUT cannot be detected; it is read as {}, and if greens and blues look "
        "swapped, add -lut-layout {}",
        name_of(found), name_of(found == first ? other : first));
  }
  return found;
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
