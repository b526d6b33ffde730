#pragma once

#include <algorithm>

#include "base/executor.h"

namespace smashpost::cpu {

/// Few enough that a strip of 8-bit rows stays in the L2 cache from one pass to the next. Even, as 4:2:0 needs.
inline constexpr int kStripRows = 32;

/// Shares the rows of a picture among threads. `worker` is below count(), and picks a thread's own scratch space.
class Workers {
 public:
  explicit Workers(Executor executor) : executor_(std::move(executor)) {}

  [[nodiscard]] int count() const { return executor_.size(); }

  /// Calls `work(first, end, worker)` for each strip of `height` rows.
  template <typename Work>
  void for_strips(int height, Work work, int rows = kStripRows) {
    executor_.run((height + rows - 1) / rows,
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
  Executor executor_;
};

}  // namespace smashpost::cpu
