#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "base/thread_pool.h"
#include "cpu/rows.h"
#include "plan/plan.h"

namespace smashpost::cpu {

inline constexpr int kBakedRun = 64;

/// One thread's working rows.
struct Scratch {
  explicit Scratch(int width)
      : source({width, 1}),
        result({width, 2}),
        light({width, 1}),
        spare({width, 2}),
        words_(padded(width) * kWordRows) {}

  /// A row of keys or entries.
  int32_t* words(int row) { return &words_[words_.size() / kWordRows * row]; }

  Rows source;
  Rows result;
  Rows light;
  Rows spare;
  /// For baking a run of a CodeTable, which may happen in the middle of a row.
  Rows run{{kBakedRun, 2}};
  Rows run_spare{{kBakedRun, 2}};

 private:
  static constexpr int kWordRows = 8;
  Aligned<int32_t> words_;
};

/// Shares the rows of a picture among a pool's threads.
class Bands {
 public:
  Bands(ThreadPool& pool, int width) : pool_(pool), scratch_(pool.size(), Scratch(width)) {}

  /// Calls `work(y, scratch)` for every `step`th row below `height`.
  template <typename Work>
  void for_rows(int height, int step, Work work) {
    constexpr int kRows = 24;
    pool_.run((height + kRows - 1) / kRows, [&](int band, int worker) {
      for (int y = band * kRows; y < std::min(height, (band + 1) * kRows); y += step) work(y, scratch_[worker]);
    });
  }

 private:
  ThreadPool& pool_;
  std::vector<Scratch> scratch_;
};

/// A plan's HUD mask, row by row.
class HudRows {
 public:
  explicit HudRows(const Plan& plan) : mask_(plan.hud), rows_(plan.input.size.height) {
    for (int y = 0; mask_ && y < mask_->height; ++y) {
      if (*std::max_element(mask_->row(y), mask_->row(y) + mask_->width) > 0) rows_[y] = mask_->row(y);
    }
  }
  /// Null for a row with no HUD in it.
  const uint8_t* operator[](int y) const { return rows_[y]; }

 private:
  std::shared_ptr<const Mask> mask_;
  std::vector<const uint8_t*> rows_;
};

}  // namespace smashpost::cpu
