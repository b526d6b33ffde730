#pragma once

#include <atomic>
#include <cstdint>

#include "color/rgb.h"
#include "cpu/rows.h"
#include "frame/frame.h"

// Kernels for the table that maps a pixel's codes straight to its result.
//
// The table has a column for each pair of second and third codes, so the pixels of a chroma block share one. The
// first code picks an entry in it.
//
// An 8-bit entry holds the first result in its low byte, and the other two in 12-bit fields, in quarter codes rounded
// down: four entries then add up to a chroma block's mean with no carry between fields.
//
// A sparse table's entry stands for every fourth code. It is 64 bits: the three results in 21-bit fields, in 16ths of a
// code above kDeepFloor, so that one integer sum or product works on all three. A pixel takes the entry below it, plus
// its block's slopes towards the next entry along each axis.

namespace smashpost::cpu {

inline constexpr int kColumnEntries = 256;

inline constexpr int kDeepFloor = -2560;  ///< Under the lowest that three slopes can lead to.

class Columns {
 public:
  explicit Columns(int count) : entries(count) {}
  virtual ~Columns() = default;
  /// Fills the column of `key`, which is `second + third * entries`, and returns its start. Any thread may call it.
  virtual uint32_t bake(int key) = 0;

  int entries;                                    ///< Along each axis.
  const std::atomic<uint32_t>* starts = nullptr;  ///< By key, in `words`. 0 until baked.
  const uint32_t* words = nullptr;
};

/// One thread's rows of keys and entries.
class WordRows {
 public:
  explicit WordRows(int width) : stride_(padded(width)), words_(stride_ * kRows) {}
  uint32_t* operator[](int row) { return &words_[stride_ * row]; }

 private:
  static constexpr int kRows = 4;
  size_t stride_;
  Aligned<uint32_t> words_;
};

struct CodeKernels {
  /// Row `y` and, in 4:2:0, the row below it. The two frames may be one.
  void (*map_rows)(Columns& table, const Frame& from, const Frame& to, int y, WordRows& spare);
  void (*map_deep_rows)(Columns& table, const Frame& from, const Frame& to, int y, WordRows& spare);

  /// The entries of a row of RGB, rounded to 8-bit codes.
  void (*look_up)(Columns& table, const Row& row, Affine to_codes, int n, uint32_t* entries);
  /// Writes row `y` of subsampled YUV and, in 4:2:0, the row below it from `lower`.
  void (*write_entries)(uint32_t* upper, uint32_t* lower, const Frame& frame, int y);

  void (*make_column)(const Row& codes, uint32_t* column);
  void (*make_deep_column)(const Row& codes, int n, float peak, uint32_t* column);
};

const CodeKernels& code_kernels();

}  // namespace smashpost::cpu
