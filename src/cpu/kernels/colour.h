#pragma once

#include <cstdint>

#include "cpu/rows.h"
#include "cpu/tables.h"

namespace smashpost::cpu {

/// Kernels on rows of colours. `n` counts pixels.
struct ColourKernels {
  void (*affine)(const Row& from, Affine matrix, int n, const Row& to);
  /// The same, with the result clamped to 0..1.
  void (*clipped_affine)(const Row& from, Affine matrix, int n, const Row& to);
  /// Clamps to 0..`peak`. NaN gives 0.
  void (*clip)(const Row& from, float peak, int n, const Row& to);
  void (*curve)(const Row& row, const CurveTable& table, int n);
  /// From sRGB values in 0..1 to light, exactly enough for 8 bits.
  void (*decode_quickly)(const Row& row, int n);
  void (*shaper)(const Row& row, const ShaperTable& table, int n);
  void (*cube)(const Row& row, const CubeTable& table, Interpolation interpolation, int n);
  /// Clamps to 0..1, restores the excess of `source` if there is one (see kExcessFalloff), and applies `matrix`.
  void (*to_codes)(const Row* source, Affine matrix, int n, const Row& row);
  /// The largest sample of pixels `first` up to `end`, or 0.
  float (*peak)(const Row& row, int first, int end);
  /// Towards black by `mask` over 255.
  void (*fade_masked)(const Row& from, const uint8_t* mask, int n, const Row& to);
};

const ColourKernels& colour_kernels();

}  // namespace smashpost::cpu
