#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace smashpost {

/// Spreads a loop over threads. The caller's thread works too, as worker 0.
class ThreadPool {
 public:
  using Task = std::function<void(int index, int worker)>;

  /// 0 threads means one a core.
  explicit ThreadPool(int threads);
  ~ThreadPool();

  [[nodiscard]] int size() const { return static_cast<int>(threads_.size()) + 1; }
  /// Runs `task` for every index below `count`, and rethrows a task's exception. One caller at a time.
  void run(int count, const Task& task);

 private:
  void serve(int worker);
  void work(int worker, std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable done_;
  const Task* task_ = nullptr;
  int count_ = 0;
  int next_ = 0;
  int running_ = 0;
  bool stopping_ = false;
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

}  // namespace smashpost
