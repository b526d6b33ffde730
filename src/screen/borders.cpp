#include "screen/borders.h"

#include <cmath>

namespace smashpost::screen {
namespace {

/// Reads the lines of a frame inwards from one of its sides.
class Side {
 public:
  /// The sides are left, top, right and bottom.
  Side(const FrameView& frame, int side) : frame_(frame), to_rgb_(frame.format.codes_to_rgb()), side_(side) {}

  [[nodiscard]] int depth() const { return side_ % 2 == 0 ? frame_.format.size.width : frame_.format.size.height; }

  /// The share of a line that is not black, between `from` and `to` along it.
  [[nodiscard]] float lit(int line, int from, int to) const {
    // Black in a JPEG or a recording strays by a few codes, and its colour by more beside the picture's edge.
    const float black = frame_.format.linear ? 0.004F : 0.05F;
    constexpr int kSamples = 48;
    const int place = side_ < 2 ? line : depth() - 1 - line;
    int count = 0;
    for (int i = 0; i < kSamples; ++i) {
      const int along = from + (2 * i + 1) * (to - from) / (2 * kSamples);
      const Rgb colour = to_rgb_(side_ % 2 == 0 ? frame_.codes(place, along) : frame_.codes(along, place));
      count += luma(colour) > black || max_channel(colour) > 4 * black ? 1 : 0;
    }
    return static_cast<float>(count) / kSamples;
  }

  [[nodiscard]] bool is_black(int line) const {
    return lit(line, 0, side_ % 2 == 0 ? frame_.format.size.height : frame_.format.size.width) < 0.05F;
  }

  /// How many lines are black.
  [[nodiscard]] int margin() const {
    constexpr int kStride = 4;
    const int most = depth() * 2 / 5;
    int line = 0;
    while (line < most && is_black(line)) line += kStride;
    while (line > 0 && !is_black(line - 1)) --line;
    return line;
  }

 private:
  const FrameView& frame_;
  Affine to_rgb_;
  int side_;
};

bool has_shape_of(Size size, Size other) {
  return std::abs(std::log(1.0 * size.width * other.height / size.height / other.width)) < 0.02;
}

}  // namespace

std::optional<Bordered> find_borders(const FrameView& frame) {
  const Size size = frame.format.size;
  if (std::min(size.width, size.height) < 64) return std::nullopt;
  std::array<int, 4> margins{};
  for (int side = 0; side < 4; ++side) margins[side] = Side(frame, side).margin();
  // A border ends in a straight edge, so that most of the line after it is lit. A dark scene does not.
  std::array<float, 4> edges{};
  for (int side = 0; side < 4; ++side) {
    const int across = 1 - side % 2;
    if (margins[side] > 0)
      edges[side] =
          Side(frame, side).lit(margins[side] + 1, margins[across], Side(frame, across).depth() - margins[across + 2]);
  }
  if (*std::max_element(edges.begin(), edges.end()) < 0.15F) return std::nullopt;

  float softest = 1;
  bool centred = true;
  for (int side = 0; side < 2; ++side) {
    // Where the scene is dark up to a border, the picture is taken to be in the middle.
    const int least = std::min(margins[side], margins[side + 2]);
    for (const int end : {side, side + 2}) margins[end] = edges[end] < 0.5F ? least : margins[end];
    const int depth = Side(frame, side).depth();
    if (std::max(margins[side], margins[side + 2]) == 0) continue;
    centred = centred && least >= depth / 100 && std::abs(margins[side] - margins[side + 2]) <= 2 + depth / 200;
    softest = std::min({softest, edges[side], edges[side + 2]});
  }
  const Rectangle picture =
      Rectangle::between(margins[0], margins[1], size.width - margins[2], size.height - margins[3]);
  if (picture.size == size || picture.empty()) return std::nullopt;
  const bool wide = *std::max_element(margins.begin(), margins.end()) > size.width / 50;
  const bool usual_shape = has_shape_of(picture.size, {16, 9}) || has_shape_of(picture.size, size);
  const float hardest = *std::max_element(edges.begin(), edges.end());
  return Bordered{picture, (usual_shape && wide && hardest > 0.6F) || (centred && softest > 0.8F)};
}

bool is_black_around(const FrameView& frame, const Rectangle& picture) {
  const Size size = frame.format.size;
  const std::array margins{picture.x, picture.y, size.width - picture.right(), size.height - picture.bottom()};
  for (int side = 0; side < 4; ++side) {
    // The lines beside the picture are left out, since a bright edge spills into them.
    const int outer = margins[side] - 3;
    if (outer >= 0 && !(Side(frame, side).is_black(outer) && Side(frame, side).is_black(outer / 2))) return false;
  }
  return true;
}

}  // namespace smashpost::screen
