#pragma once

#include <cstdint>

#include "cpu/rows.h"
#include "cpu/taps.h"
#include "frame/layout.h"

namespace smashpost::cpu {

/// Kernels that move samples: out of frames, into frames, and between sizes. `n` counts outputs.
struct SampleKernels {
  /// Component `index` of a frame's row, as codes. Float samples go through usable_light().
  void (*unpack)(const uint8_t* from, const Layout& layout, int index, int n, float* to);
  /// The reverse, clamped. An integer code is rounded down after `rounding[i]` is added.
  void (*pack)(const float* from, const float* rounding, const Layout& layout, int index, int n, uint8_t* to);
  /// The mean of each 2x2 block of two rows.
  void (*halve)(const float* upper, const float* lower, int n, float* to);
  /// The last `channels` channels of a row.
  void (*resample)(const Row& from, const Taps& taps, int channels, const Row& to);
  /// `to = from * weight`, plus what `to` held if `add` is set.
  void (*weigh_row)(const Row& from, float weight, bool add, int n, const Row& to);
};

/// The best build of them for this processor.
const SampleKernels& sample_kernels();
/// The name of that build's instruction set.
const char* instruction_set();

}  // namespace smashpost::cpu
