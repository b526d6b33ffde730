#pragma once

#include <cstdint>

#include "cpu/rows.h"
#include "cpu/taps.h"
#include "frame/frame_view.h"

namespace smashpost::cpu {

/// Kernels that move samples: out of frames, into frames, and between sizes. `n` counts outputs.
struct SampleKernels {
  /// Component `index` of a frame's row, as codes. Float samples go through usable_light().
  void (*unpack)(const uint8_t* from, const Layout& layout, int index, int n, float* to);
  /// Does the reverse. An integer code is clamped, and rounded down after `rounding[i]` is added.
  void (*pack)(const float* from, const float* rounding, const Layout& layout, int index, int n, uint8_t* to);
  /// The mean of each 2x2 block of two rows.
  void (*halve)(const float* upper, const float* lower, int n, float* to);
  /// The last `channels` channels of a row.
  void (*resample)(const Row& from, const Taps& taps, int channels, const Row& to);
  /// `to = from * weight`, plus what `to` held if `add` is set.
  void (*weigh_row)(const Row& from, float weight, bool add, int n, const Row& to);
  /// The same with two rows.
  void (*weigh_rows)(const Row& a, float a_weight, const Row& b, float b_weight, bool add, int n, const Row& to);
  /// Clamps each sample of `row` to the range of the same sample in `a` and `b`.
  void (*hold_between)(const Row& a, const Row& b, int n, const Row& row);
  /// Row `y` of an 8-bit frame through `to_rgb`, each pixel with its block's chroma.
  void (*read_bytes)(const FrameView& frame, int y, Affine to_rgb, bool clip, const Row& spare, const Row& row);
  /// `to = from * gain + offset`.
  void (*scale_bytes)(const uint8_t* from, float gain, float offset, int n, float* to);
  /// `to += from * gain`, rounded and clamped.
  void (*add_to_bytes)(const float* from, float gain, int n, uint8_t* to);
  /// The mean of each 2x2 block of two rows of `width` bytes. An odd row's last block is one byte wide.
  void (*halve_bytes)(const uint8_t* upper, const uint8_t* lower, int width, uint8_t* to);
  /// Blends `n` samples of component `index` towards `kept`, which has the same layout, by `mask` over 255.
  void (*blend_masked)(const uint8_t* kept, const uint8_t* mask, const Layout& layout, int index, int n, uint8_t* to);
};

/// The best build of them for this processor.
const SampleKernels& sample_kernels();
/// The name of that build's instruction set.
const char* instruction_set();

}  // namespace smashpost::cpu
