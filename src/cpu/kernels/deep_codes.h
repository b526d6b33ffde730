#pragma once

#include "cpu/kernels/codes.h"

// Kernels for the table of codes.h, in 10 bits.
//
// An entry stands for every fourth code. It is 64 bits: the three results in 21-bit fields, in 16ths of a code above
// kDeepFloor, so that one integer sum or product works on all three. A pixel takes the entry below it, plus its block's
// slopes towards the next entry along each axis.

namespace smashpost::cpu {

/// Entries along each axis: the last cell has a far side too.
inline constexpr int kDeepEntries = 257;
inline constexpr int kDeepFloor = -2560;  ///< Under the lowest that three slopes can lead to.

struct DeepKernels {
  /// As in CodeKernels.
  void (*map_rows)(Columns& table, const Frame& from, const Frame& to, int y, WordRows& spare);
  void (*make_column)(const Row& codes, uint32_t* column);
};

const DeepKernels& deep_kernels();

}  // namespace smashpost::cpu
