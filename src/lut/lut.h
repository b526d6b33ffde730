#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "color/rgb.h"

namespace smashpost {

enum class Interpolation { kTetrahedral, kTrilinear };

/// The inputs that a table's first and last entries stand for. Inputs outside are clamped.
struct Domain {
  Rgb min = grey(0);
  Rgb max = grey(1);

  bool operator==(const Domain&) const = default;
  /// 0 at the first entry, 1 at the last.
  [[nodiscard]] Rgb position(Rgb input) const { return saturate((input - min) / (max - min)); }
  /// Inputs to positions from 0 to `entries - 1`, unclamped.
  [[nodiscard]] Affine to_table(int entries) const {
    const Rgb gain = grey(static_cast<float>(entries - 1)) / (max - min);
    return Affine::scaling(gain, min * gain * -1);
  }
};

/// One curve a channel, with at least two evenly spaced entries.
struct Lut1d {
  std::vector<Rgb> entries;
  Domain domain;

  [[nodiscard]] Rgb sample(Rgb input) const;
};

struct Lut3d {
  int size = 0;            ///< Nodes a side, at least 2.
  std::vector<Rgb> nodes;  ///< Red runs fastest, then green.
  Domain domain;

  /// A cube over 0..1 whose node at each colour holds `function(colour)`.
  template <typename Function>
  static Lut3d sampled(int size, Function function) {
    Lut3d cube{size, {}, {}};
    cube.nodes.reserve(static_cast<size_t>(size) * size * size);
    for (int i = 0; i < size * size * size; ++i) cube.nodes.push_back(function(cube.position_of(i)));
    return cube;
  }
  static Lut3d identity(int size) {
    return sampled(size, [](Rgb colour) { return colour; });
  }

  /// Where node `index` lies, 0..1 along each axis.
  [[nodiscard]] Rgb position_of(int index) const {
    const auto along = [&](int steps) { return static_cast<float>(steps % size) / static_cast<float>(size - 1); };
    return {along(index), along(index / size), along(index / size / size)};
  }
  [[nodiscard]] const Rgb& at(int r, int g, int b) const {
    return nodes[(static_cast<size_t>(b) * size + g) * size + r];
  }
  [[nodiscard]] Rgb trilinear(Rgb input) const;
  [[nodiscard]] Rgb tetrahedral(Rgb input) const;
};

/// What a LUT file holds: curves, a cube, or curves followed by a cube.
struct Lut {
  std::optional<Lut1d> shaper;
  std::optional<Lut3d> cube;

  [[nodiscard]] Rgb apply(Rgb input, Interpolation interpolation) const;
  /// The same mapping over 0..1 as a bare cube. Exact when it already is one of that size.
  [[nodiscard]] Lut3d as_cube(int size) const;
};

/// The LUT of a stage that sets none.
Lut default_stage_lut();

}  // namespace smashpost
