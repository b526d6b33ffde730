#pragma once

#include <array>
#include <cstdint>

#include "color/rgb.h"
#include "cpu/rows.h"
#include "frame/frame.h"

// Kernels for the table that maps every 8-bit pixel straight to its result.
//
// A key is a pixel's three codes, the first in the low byte. An entry holds the first result in its low byte and the
// other two in 12-bit fields, in quarter codes rounded down: four entries then add up to a chroma block's mean with
// no carry between fields. No entry is 0, which marks one that is not baked yet.

namespace smashpost::cpu {

/// Where a key's entry is. The odd strides keep neighbouring colours out of each other's cache sets.
constexpr int32_t entry_index(int32_t key) { return key + (key >> 8) * 16 + (key >> 16) * 48; }

/// For each pixel, the four corners of the tetrahedron that holds it.
using Corners = std::array<int32_t*, 4>;

struct CodeKernels {
  void (*read_keys)(const Frame& frame, int y, int32_t* keys);
  /// False when some entry is not baked yet.
  bool (*look_up)(const int32_t* table, const int32_t* keys, int n, int32_t* entries);
  /// Writes row `y` and, in 4:2:0, the row below it from `lower`. Both hold a copy of their last entry past their end.
  void (*write_entries)(const int32_t* upper, const int32_t* lower, const Frame& frame, int y);
  void (*make_entries)(const Row& codes, int n, int32_t* entries);
  /// Blends entries towards their own keys by `mask` over 255.
  void (*keep_masked)(const int32_t* keys, const uint8_t* mask, int n, int32_t* entries);
  /// The linear light of sRGB keys, to 0.1 of a code.
  void (*keys_to_light)(const int32_t* keys, Affine to_rgb, int n, const Row& light);
  /// The keys of the same pixels with `light` added, clipped at white. `light` is used up.
  void (*add_light)(const int32_t* keys, Affine to_rgb, Affine to_codes, const Row& light, int n, int32_t* lit);

  // For 10-bit input. An entry holds the first result in 12 bits of quarter codes, and the other two in 10 bits each.
  void (*make_deep_entries)(const Row& codes, int n, int32_t* entries);
  /// The keys around each pixel, and the weights of the three steps between them.
  void (*find_corners)(const Row& codes, int n, const Corners& keys, const Row& weights);
  /// Turns those weights into the pixels' results, times `unit`.
  void (*blend_corners)(const Corners& entries, float unit, int n, const Row& row);
};

const CodeKernels& code_kernels();

}  // namespace smashpost::cpu
