#pragma once

#include <functional>
#include <future>
#include <memory>

namespace smashpost {

/// The threads of one job. Everything in the job that works in parallel uses them, so `-threads` is true.
///
/// This is a counted handle, and its copies share the threads. One outside thread at a time may use it. That thread
/// works too, as worker 0, and the executor's own tasks may use it at the same time. It goes on with fewer threads if
/// the system refuses some. In a child after fork(), it starts new ones.
class Executor {
  class Pool;

 public:
  using Task = std::function<void(int index, int worker)>;

  /// While one of these lives, the loops that OpenCV starts on this thread run on the executor. Without one, they run
  /// on this thread alone.
  class Scope {
   public:
    explicit Scope(const Executor& executor);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Pool* outer_;
  };

  /// A count of 0 means one thread for each core.
  explicit Executor(int threads);
  bool operator==(const Executor&) const = default;

  /// Every worker's number is below this, and so it can pick a thread's own scratch space.
  [[nodiscard]] int size() const { return size_; }
  /// Returns a handle whose loops use at most that many of the threads. Only the outside thread may use it.
  [[nodiscard]] Executor limited_to(int threads) const;

  /// Runs `task` for every index below `count`, and rethrows a task's exception.
  void run(int count, const Task& task) const;

  /// Queues `work` to run beside the caller. Such work runs one piece at a time, in order. Where no thread is free it
  /// may not run until someone waits for it, so get the result through wait_for().
  template <typename Work>
  auto start(Work work) const {
    std::packaged_task<std::invoke_result_t<Work>()> task(std::move(work));
    auto result = task.get_future().share();
    queue(std::packaged_task<void()>(std::move(task)));
    return result;
  }
  /// Helps with the executor's work until `result` is ready.
  template <typename T>
  void wait_for(const std::shared_future<T>& result) const {
    help_until([&] { return result.wait_for(std::chrono::seconds(0)) == std::future_status::ready; });
  }

 private:
  struct Shared;
  class OpenCvLoops;

  [[nodiscard]] Pool& pool() const;
  void queue(std::packaged_task<void()> task) const;
  void help_until(const std::function<bool()>& is_done) const;

  int size_;
  std::shared_ptr<Shared> shared_;
};

}  // namespace smashpost
