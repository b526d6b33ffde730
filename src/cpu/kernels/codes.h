#pragma once

#include <atomic>
#include <cstdint>
#include <cstring>

#include "color/rgb.h"
#include "cpu/rows.h"
#include "frame/frame_view.h"

// Kernels for the table that maps a pixel's codes straight to its result.
//
// The table has a column for each pair of second and third codes, so the pixels of a chroma block share one. The
// first code picks an entry in it.
//
// An entry holds the first result in its low byte, and the other two in 12-bit fields, in quarter codes rounded
// down: four entries then add up to a chroma block's mean with no carry between fields.
//
// Colourful footage uses more of the table than the nearer caches hold. The kernels therefore prefetch the entries of
// a whole run of pixels before they read any, so that the waits for memory overlap.

namespace smashpost::cpu {

inline constexpr int kColumnEntries = 256;

class Columns {
 public:
  virtual ~Columns() = default;
  /// Fills the column of `key`, which is `second + third * entries`, and returns its start. Any thread may call it.
  virtual uint32_t bake(int key) = 0;

  const std::atomic<uint32_t>* starts = nullptr;  ///< By key, in `words`. 0 until baked.
  const uint32_t* words = nullptr;
};

/// A table's pointers, copied so that they stay in registers.
struct ColumnFinder {
  explicit ColumnFinder(Columns& columns) : table(columns), starts(columns.starts), words(columns.words) {}

  /// Where a column is in `words`.
  [[gnu::always_inline]] [[nodiscard]] uint32_t start_of(uint32_t key) const {
    uint32_t start = starts[key].load(std::memory_order_acquire);
    if (start == 0) [[unlikely]]
      start = table.bake(static_cast<int>(key));
    return start;
  }
  [[gnu::always_inline]] const uint32_t* operator()(uint32_t key) const { return words + start_of(key); }

  Columns& table;
  const std::atomic<uint32_t>* starts;
  const uint32_t* words;
};

/// Prefetches `n` pixels from column `first` on, in the row of chroma blocks below the one at row `y`.
[[gnu::always_inline]] inline void prefetch_below(const FrameView& frame, int y, int first, int n) {
  constexpr int kLineBytes = 64;
  const Layout& layout = *frame.format.layout;
  const int rows = 1 << layout.chroma_y;
  if (y + 2 * rows > frame.format.size.height) return;
  const auto prefetch = [&](int c, int row, int shift) __attribute__((always_inline)) {
    const int bytes = layout.component[c].step * layout.sample_bytes();
    const uint8_t* samples = frame.row(c, row);
    for (int x = (first >> shift) * bytes; x < ((first + n) >> shift) * bytes; x += kLineBytes)
      __builtin_prefetch(samples + x);
  };
  for (int row = y + rows; row < y + 2 * rows; ++row) prefetch(0, row, 0);
  for (int c = 1; c < 3; ++c) prefetch(c, y / rows + 1, layout.chroma_x);
}

/// Copies two words as one. Without the barrier, the compiler would pack several such copies into a vector, which is
/// slower.
[[gnu::always_inline]] inline void copy_pair(const uint32_t* from, void* to) {
  uint64_t pair = 0;
  std::memcpy(&pair, from, sizeof(pair));
  asm("" : "+r"(pair));
  std::memcpy(to, &pair, sizeof(pair));
}

/// The light that is added to a row: the weighted sum of these rows.
struct LightTaps {
  std::array<Row, 3> rows;
  std::array<float, 3> weights;
};

/// How a pixel gets from its two entries in a table of two grades to its own.
struct GradeBlend {
  float share = 0;         ///< Of the second grade.
  bool brightens = false;  ///< The grades are those of a stage LUT, and not display values.
  bool keeps_excess = false;
  Affine to_rgb;
  Affine to_codes;
};

/// One thread's rows of keys and entries.
class WordRows {
 public:
  explicit WordRows(int width) : stride_(padded(width)), words_(stride_ * kRows) {}
  uint32_t* operator[](int row) { return &words_[stride_ * row]; }

 private:
  static constexpr int kRows = 2;
  size_t stride_;
  Aligned<uint32_t> words_;
};

struct CodeKernels {
  /// Row `y` and, in 4:2:0, the row below it. The two frames may be one.
  void (*map_rows)(Columns& table, const FrameView& from, const FrameView& to, int y, WordRows& spare);

  // A pixel's key is its three codes, with the first in the lowest byte.

  /// The keys of row `y`.
  void (*read_keys)(const FrameView& frame, int y, uint32_t* keys);
  /// Finds the entries of pixels with light added, clipped at white. `scene` has their own light, and is used up.
  void (*add_light)(Columns& table, Row scene, const LightTaps& light, Affine to_codes, int n, uint32_t* entries);
  void (*make_entries)(const Row& codes, int n, uint32_t* entries);

  // A table of two grades has two words for each entry. Each holds red and green in 11 bits and blue in 10.

  /// Writes every other word.
  void (*make_grades)(const Row& colours, int n, uint32_t* words);
  /// Replaces the keys of `count` rows, which start `spare`, by their entries. `shared` is for subsampled chroma.
  void (*blend_grades)(Columns& table, const GradeBlend& blend, bool shared, int count, int n, WordRows& spare);

  /// Writes row `y` and, in 4:2:0, the row below it from `lower`. Both are used up.
  void (*write_entries)(uint32_t* upper, uint32_t* lower, const FrameView& frame, int y);
};

const CodeKernels& code_kernels();

}  // namespace smashpost::cpu
