#pragma once

#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <mutex>
#include <vector>

namespace smashpost::filters {

/// Rows that follow each other in memory.
struct Rows {
  const uint8_t* in = nullptr;
  uint8_t* out = nullptr;
  size_t bytes = 0;
};

/// Puts a frame back together. With its `threads` property, MLT makes an instance that is one slice high, and calls it
/// for every slice at once, each on a thread of its own. It does not say so, and a vignette or a HUD needs the whole.
class Slices {
 public:
  /// `known` is how many make a frame. With 0, the first frame waits a moment to count them.
  explicit Slices(size_t known) : count_(known) {}

  /// Returns once `work` has been given the frame that `slice` is part of, on this thread or another. It must not
  /// throw.
  void join(Rows slice, double time, const std::function<void(Rows)>& work);

 private:
  [[nodiscard]] bool is_straggler(Rows slice, double time) const;

  std::mutex mutex_;
  std::condition_variable changed_;
  std::vector<Rows> waiting_;
  size_t count_;
  int64_t frames_ = 0;
  Rows last_;
  double last_time_ = 0;
};

}  // namespace smashpost::filters
