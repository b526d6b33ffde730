#pragma once

#include "cpu/kernels/codes.h"

// Kernels for the table of codes.h, in 10 bits.
//
// The table has every fourth code along each axis. An entry holds the first result in 12 bits, in quarter codes, and
// the other two in 10 bits each. A pixel lies between two entries of the nearest column. To that it adds the slopes of
// the three results along the second and third codes, which end the column: six signed bytes for each group of entries.

namespace smashpost::cpu {

/// Entries along each axis: the last cell has a far side too.
inline constexpr int kDeepEntries = 257;
inline constexpr int kSlopeGroups = 32;
inline constexpr int kFirstSlopeWord = kDeepEntries + 1;
inline constexpr int kDeepWords = kFirstSlopeWord + 2 * kSlopeGroups;

struct DeepKernels {
  /// As in CodeKernels.
  void (*map_rows)(Columns& table, const FrameView& from, const FrameView& to, int y, WordRows& spare);
  /// `codes` has the entries' results. Four more follow for each group: two codes either way along each of the two
  /// axes.
  void (*make_column)(const Row& codes, uint32_t* column);
};

const DeepKernels& deep_kernels();

}  // namespace smashpost::cpu
