#pragma once

#include <future>
#include <memory>
#include <thread>

#include "base/queue.h"

namespace smashpost {

/// A thread that is lent to one owner after another, and lasts as long as the process. OpenCV keeps about 1 KB for
/// every thread that has ever called it, so threads that came and went would leak.
class BorrowedThread {
 public:
  /// Returns null when none is spare and the system allows no more.
  static std::unique_ptr<BorrowedThread> borrow();
  /// Waits for the thread's task to end, and keeps the thread for the next borrower.
  static void give_back(std::unique_ptr<BorrowedThread> thread);

  BorrowedThread();
  /// Ends the thread for good.
  ~BorrowedThread();

  /// The thread must have no other task.
  void start(std::packaged_task<void()> task);

 private:
  Queue<std::packaged_task<void()>> tasks_{1};
  std::future<void> done_;
  std::thread thread_;
};

}  // namespace smashpost
