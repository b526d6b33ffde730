#pragma once

#include <functional>
#include <memory>

namespace smashpost {

/// Spreads a loop over threads. The caller's thread works too, as worker 0.
///
/// It goes on with fewer threads if the system refuses some. In a child after fork(), it starts new ones.
class ThreadPool {
 public:
  using Task = std::function<void(int index, int worker)>;

  /// 0 threads means one a core.
  explicit ThreadPool(int threads);
  ~ThreadPool();

  /// Every worker's number is below this.
  [[nodiscard]] int size() const { return size_; }
  /// Runs `task` for every index below `count`, and rethrows a task's exception. One caller at a time.
  void run(int count, const Task& task);

 private:
  class Crew;

  /// Lets go of a crew whose threads stayed in the parent process. They could never be joined.
  void abandon_if_inherited();

  int size_;
  std::unique_ptr<Crew> crew_;  ///< Made on first use.
};

}  // namespace smashpost
