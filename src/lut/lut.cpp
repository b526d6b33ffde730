#include "lut/lut.h"

#include <algorithm>
#include <array>

#include "color/final_pass.h"

namespace smashpost {
namespace {

/// The cell of a table that holds a position, and how far into it the position is.
struct Cell {
  std::array<int, 3> first{};
  Rgb fraction;

  Cell(Rgb position, int entries) {
    for (int c = 0; c < 3; ++c) {
      const float scaled = position[c] * static_cast<float>(entries - 1);
      first[c] = std::min(static_cast<int>(scaled), entries - 2);
      fraction[c] = scaled - static_cast<float>(first[c]);
    }
  }
};

}  // namespace

Rgb Lut1d::sample(Rgb input) const {
  const Cell cell(domain.position(input), static_cast<int>(entries.size()));
  Rgb result;
  for (int c = 0; c < 3; ++c) result[c] = mix(entries[cell.first[c]], entries[cell.first[c] + 1], cell.fraction[c])[c];
  return result;
}

Rgb Lut3d::trilinear(Rgb input) const {
  const Cell cell(domain.position(input), size);
  const auto along_red = [&](int dg, int db) {
    const Rgb* pair = &at(cell.first[0], cell.first[1] + dg, cell.first[2] + db);
    return mix(pair[0], pair[1], cell.fraction.r);
  };
  const auto along_green = [&](int db) { return mix(along_red(0, db), along_red(1, db), cell.fraction.g); };
  return mix(along_green(0), along_green(1), cell.fraction.b);
}

Rgb Lut3d::tetrahedral(Rgb input) const {
  const Cell cell(domain.position(input), size);
  // Walk from the cell's near corner to its far one, along the axis with the largest fraction first.
  std::array<int, 3> axes{0, 1, 2};
  std::sort(axes.begin(), axes.end(), [&](int a, int b) { return cell.fraction[a] > cell.fraction[b]; });
  std::array<int, 3> corner = cell.first;
  Rgb previous = at(corner[0], corner[1], corner[2]);
  Rgb result = previous;
  for (const int axis : axes) {
    ++corner[axis];
    const Rgb next = at(corner[0], corner[1], corner[2]);
    result = result + (next - previous) * cell.fraction[axis];
    previous = next;
  }
  return result;
}

Rgb Lut::apply(Rgb input, Interpolation interpolation) const {
  const Rgb shaped = shaper ? shaper->sample(input) : input;
  if (!cube) return shaped;
  return interpolation == Interpolation::kTrilinear ? cube->trilinear(shaped) : cube->tetrahedral(shaped);
}

Lut3d Lut::as_cube(int size) const {
  if (!shaper && cube && cube->size == size && cube->domain == Domain{}) return *cube;
  return Lut3d::sampled(size, [&](Rgb colour) { return apply(colour, Interpolation::kTrilinear); });
}

Lut default_stage_lut() {
  Lut1d curve;
  for (const float code : kDefaultStageCurve) curve.entries.push_back(grey(code / 255));
  return {curve, std::nullopt};
}

}  // namespace smashpost
