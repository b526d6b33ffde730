#pragma once

#include <cstdint>

#include "cpu/rows.h"
#include "cpu/tables.h"

namespace smashpost::cpu {

/// Kernels that change the colours of `n` pixels. `from` and `to` may be the same row.
struct ColourKernels {
  void (*affine)(const Row& from, Affine matrix, int n, const Row& to);
  void (*clip)(const Row& from, float peak, int n, const Row& to);
  void (*curve)(const Row& row, const CurveTable& table, int n);
  void (*shaper)(const Row& row, const ShaperTable& table, int n);
  void (*cube)(const Row& row, const CubeTable& table, Interpolation interpolation, int n);
  /// The one tone mapper that curves and matrices cannot make.
  void (*pbr_neutral)(const Row& row, int n);
  /// The part of each colour that the game's bloom spreads.
  void (*bright_part)(const Row& row, float threshold, int n);
  /// Gives back what `source` had outside the RGB cube; see kExcessFalloff.
  void (*restore_excess)(const Row& source, int n, const Row& result);
  /// Blends `row` towards `kept` by `mask` over 255.
  void (*blend_masked)(const Row& kept, const uint8_t* mask, int n, const Row& row);
};

const ColourKernels& colour_kernels();

}  // namespace smashpost::cpu
