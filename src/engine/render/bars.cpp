#include "engine/render/bars.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "cpu/kernels/samples.h"
#include "cpu/rows.h"
#include "plan/placement.h"

namespace smashpost {
namespace {

/// Returns the codes of a frame in a few blurred cells.
Image<Rgb> blurred_cells(const FrameView& frame) {
  constexpr int kMostCells = 32;
  constexpr int kTaps = 6;
  const Size size = frame.format.size;
  const Size count = tiles_over(size, std::max(std::max(size.width, size.height) / kMostCells, 1));
  Image<Rgb> cells = drawn(count, [&](int x, int y) {
    Rgb sum;
    for (int i = 0; i < kTaps * kTaps; ++i) {
      sum = sum + frame.codes((x * kTaps + i % kTaps) * size.width / (count.width * kTaps),
                              (y * kTaps + i / kTaps) * size.height / (count.height * kTaps));
    }
    return sum / (kTaps * kTaps);
  });
  for (int pass = 0; pass < 2; ++pass) {
    cells = drawn(count, [&](int x, int y) {
      Rgb sum;
      for (int i = 0; i < 9; ++i) sum = sum + cells.clamped(x + i % 3 - 1, y + i / 3 - 1);
      return sum / 9;
    });
  }
  return cells;
}

/// Returns the cell before a sample, and how far the sample is on the way to the next.
std::pair<int, float> cell_at(int sample, int samples, int cells) {
  const float place =
      (static_cast<float>(sample) + 0.5F) * static_cast<float>(cells) / static_cast<float>(samples) - 0.5F;
  return {static_cast<int>(std::floor(place)), place - std::floor(place)};
}

/// Paints one component of a bar, from `cells` that are stretched over the whole frame.
void paint_bar(const FrameView& frame, const Rectangle& bar, int index, const Image<Rgb>& cells) {
  const FrameView part = frame.part(bar);
  const Layout& layout = *frame.format.layout;
  const Size whole = frame.format.component_size(index);
  const Size size = part.format.component_size(index);
  const Size start = Format{&layout, {bar.x, bar.y}}.component_size(index);
  std::vector<std::pair<int, float>> across(size.width);
  for (int x = 0; x < size.width; ++x) across[x] = cell_at(start.width + x, whole.width, cells.width);
  std::vector<float> row(cpu::padded(size.width), index < 3 ? cells.pixels[0][index] : layout.peak());
  const std::vector<float> rounding(row.size(), 0.5F);
  std::vector<float> line(cells.width + 2);
  for (int y = 0; y < size.height; ++y) {
    if (index < 3 && cells.pixels.size() > 1) {
      const auto [above, share] = cell_at(start.height + y, whole.height, cells.height);
      for (int x = 0; x < std::ssize(line); ++x)
        line[x] = std::lerp(cells.clamped(x - 1, above)[index], cells.clamped(x - 1, above + 1)[index], share);
      std::ranges::transform(across, row.begin(), [&](const std::pair<int, float>& cell) {
        return line[cell.first + 1] + (line[cell.first + 2] - line[cell.first + 1]) * cell.second;
      });
    }
    cpu::sample_kernels().pack(row.data(), rounding.data(), layout, index, size.width, part.row(index, y));
  }
}

}  // namespace

void paint_bars(const FrameView& frame, const Rectangle& picture, Fitting fit) {
  const Size size = frame.format.size;
  if (picture.size == size) return;
  const Image<Rgb> cells =
      fit == Fitting::kBlur
          ? blurred_cells(frame.part(picture).part(placement_of(picture.size, size, Fitting::kCrop).from))
          : Image<Rgb>({1, 1}, frame.format.rgb_to_codes()(Rgb()));
  for (const Rectangle& bar : {Rectangle::between(0, 0, size.width, picture.y),
                               Rectangle::between(0, picture.bottom(), size.width, size.height),
                               Rectangle::between(0, 0, picture.x, size.height),
                               Rectangle::between(picture.right(), 0, size.width, size.height)}) {
    for (int index = 0; index < frame.format.layout->components && !bar.empty(); ++index)
      paint_bar(frame, bar, index, cells);
  }
}

}  // namespace smashpost
