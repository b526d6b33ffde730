#pragma once

#include <future>
#include <memory>

#include "base/queue.h"

namespace smashpost {

/// Runs tasks one after another, beside its caller.
///
/// The thread is borrowed on first use, and outlives this object to serve the next. OpenCV keeps about 1 KB for every
/// thread that has ever called it, so threads that came and went would leak. If there is no thread to be had, a task
/// runs at once in its caller.
class SideThread {
 public:
  SideThread() = default;
  SideThread(const SideThread&) = delete;
  SideThread& operator=(const SideThread&) = delete;
  ~SideThread();

  template <typename Work>
  auto start(Work work) {
    std::packaged_task<std::invoke_result_t<Work>()> task(std::move(work));
    auto result = task.get_future();
    run(Task(std::move(task)));
    return result;
  }
  /// Returns when every task so far has ended.
  void wait();

 private:
  using Task = std::packaged_task<void()>;
  struct Spare;

  static Spare& spare();
  void run(Task task);
  /// Null when the system allows no more threads.
  static Queue<Task>* borrow();

  Queue<Task>* tasks_ = nullptr;
  int process_ = 0;  ///< The one that the thread of `tasks_` is in.
};

}  // namespace smashpost
