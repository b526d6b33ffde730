#pragma once

#include <algorithm>

#include "base/thread_pool.h"

namespace smashpost::cpu {

/// Few enough that a strip of 8-bit rows stays in the L2 cache from one pass to the next. Even, as 4:2:0 needs.
inline constexpr int kStripRows = 32;

/// Shares the rows of a picture among threads. `worker` is below count(), and picks a thread's own scratch space.
class Workers {
 public:
  /// 0 threads means one a core.
  explicit Workers(int threads) : pool_(threads) {}

  [[nodiscard]] int count() const { return pool_.size(); }

  /// Calls `work(first, end, worker)` for each strip of `height` rows.
  template <typename Work>
  void for_strips(int height, Work work, int rows = kStripRows) {
    pool_.run((height + rows - 1) / rows,
              [&](int strip, int worker) { work(strip * rows, std::min(height, (strip + 1) * rows), worker); });
  }

  /// Calls `work(y, worker)` for each of `height` rows.
  template <typename Work>
  void for_rows(int height, Work work, int rows = kStripRows) {
    const auto each_row = [&](int first, int end, int worker) {
      for (int y = first; y < end; ++y) work(y, worker);
    };
    for_strips(height, each_row, rows);
  }

 private:
  ThreadPool pool_;
};

}  // namespace smashpost::cpu
