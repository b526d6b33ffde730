#include "base/executor.h"

#include <algorithm>
#include <cassert>
#include <opencv2/core/parallel/parallel_backend.hpp>
#include <utility>
#include <vector>

#include "base/borrowed_thread.h"
#include "platform/memory.h"
#include "platform/process.h"

namespace smashpost {

class Executor::Pool {
 public:
  /// The pool that OpenCV's loops on this thread go to, or null.
  static inline thread_local Pool* current = nullptr;

  explicit Pool(int size) : size(size) {}
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool() {
    {
      const std::lock_guard lock(mutex_);
      closing_ = true;
    }
    wake_.notify_all();
    for (auto& thread : threads_) BorrowedThread::give_back(std::move(thread));
  }

  [[nodiscard]] int worker() const { return served_pool == this ? served_as : 0; }

  void run(int count, const Task& task, int workers) {
    assert(worker() < workers);
    Loop loop{task, count, workers};
    Lock lock(mutex_);
    loops_.push_back(&loop);
    if (count > 1 && workers > 1) wake_threads();
    work_on(loop, lock);
    loop_ended_.wait(lock, [&] { return loop.running == 0; });
    std::erase(loops_, &loop);
    if (loop.failure) std::rethrow_exception(loop.failure);
  }

  void queue(std::packaged_task<void()> task) {
    const Lock lock(mutex_);
    queued_.push_back(std::move(task));
    wake_threads();
  }

  void help_until(const std::function<bool()>& is_done) {
    Lock lock(mutex_);
    while (!is_done()) {
      const auto open = std::ranges::find_if(
          loops_, [&](const Loop* loop) { return loop->next < loop->count && worker() < loop->workers; });
      if (!queued_.empty() && !runs_queued_) {
        run_queued(lock);
      } else if (open != loops_.end()) {
        work_on(**open, lock);
      } else {
        wake_.wait(lock);
      }
    }
  }

  const int size;
  const int process = platform::process_id();

 private:
  using Lock = std::unique_lock<std::mutex>;
  struct Loop {
    const Task& task;
    int count;
    int workers;
    int next = 0;
    int running = 0;
    std::exception_ptr failure;
  };

  static inline thread_local const Pool* served_pool = nullptr;
  static inline thread_local int served_as = 0;

  /// The threads are borrowed on first use.
  void wake_threads() {
    if (started_) return wake_.notify_all();
    started_ = true;
    while (std::ssize(threads_) < size - 1) {
      if (threads_.emplace_back(BorrowedThread::borrow())) continue;
      // The system is at its limit. Half of these threads go again, to leave room for the codecs' and the host's.
      threads_.resize((threads_.size() - 1) / 2);
      break;
    }
    for (int i = 0; i < std::ssize(threads_); ++i) {
      threads_[i]->start(std::packaged_task<void()>([this, i] {
        served_pool = current = this;
        served_as = i + 1;
        help_until([this] { return closing_; });
        served_pool = current = nullptr;
      }));
    }
  }

  void work_on(Loop& loop, Lock& lock) {
    ++loop.running;
    while (loop.next < loop.count) {
      const int index = loop.next++;
      lock.unlock();
      try {
        loop.task(index, worker());
        lock.lock();
      } catch (...) {
        lock.lock();
        loop.failure = std::current_exception();
      }
    }
    --loop.running;
    if (loop.running == 0) loop_ended_.notify_all();
  }

  void run_queued(Lock& lock) {
    std::packaged_task<void()> task = std::move(queued_.front());
    queued_.pop_front();
    runs_queued_ = true;
    lock.unlock();
    task();
    task = {};
    lock.lock();
    runs_queued_ = false;
    wake_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable loop_ended_;
  std::vector<Loop*> loops_;  ///< Each belongs to the thread that is in run() for it.
  std::deque<std::packaged_task<void()>> queued_;
  bool runs_queued_ = false;
  bool started_ = false;
  bool closing_ = false;
  std::vector<std::unique_ptr<BorrowedThread>> threads_;
};

/// Takes the place of OpenCV's own threads. Those ignore `-threads`, and end the process when one cannot be made.
class Executor::OpenCvLoops final : public cv::parallel::ParallelForAPI {
 public:
  void parallel_for(int tasks, FN_parallel_for_body_cb_t body, void* data) override {
    if (Pool::current == nullptr) return body(0, tasks, data);
    const int64_t parts = std::min(tasks, 4 * getNumThreads());
    const auto edge = [&](int64_t part) { return static_cast<int>(tasks * part / parts); };
    Pool::current->run(
        static_cast<int>(parts), [&](int part, int) { body(edge(part), edge(part + 1), data); }, getNumThreads());
  }
  [[nodiscard]] int getThreadNum() const override { return Pool::current != nullptr ? Pool::current->worker() : 0; }
  [[nodiscard]] int getNumThreads() const override { return Pool::current != nullptr ? Pool::current->size : 1; }
  int setNumThreads(int /*threads*/) override { return getNumThreads(); }
  [[nodiscard]] const char* getName() const override { return "smashpost"; }
};

struct Executor::Shared {
  ~Shared() { abandon_if_inherited(); }
  /// Lets go of a pool whose threads stayed in the parent process, since it could never wait for them.
  void abandon_if_inherited() {
    if (pool && pool->process != platform::process_id()) std::ignore = pool.release();
  }

  int size;
  std::unique_ptr<Pool> pool;
};

Executor::Executor(int threads)
    : size_(threads > 0 ? threads : platform::core_count()), shared_(std::make_shared<Shared>()) {
  shared_->size = size_;
  // OpenCV's pointer is never destroyed, since a host may free a filter while it exits.
  [[maybe_unused]] static const auto* const kLoops = [] {
    platform::stay_loaded();
    const auto* loops = new std::shared_ptr<cv::parallel::ParallelForAPI>(std::make_shared<OpenCvLoops>());
    cv::parallel::setParallelForBackend(*loops, false);
    return loops;
  }();
}

Executor::Pool& Executor::pool() const {
  shared_->abandon_if_inherited();
  if (!shared_->pool) shared_->pool = std::make_unique<Pool>(shared_->size);
  return *shared_->pool;
}

Executor Executor::limited_to(int threads) const {
  Executor fewer = *this;
  fewer.size_ = std::min(size_, threads);
  return fewer;
}

void Executor::run(int count, const Task& task) const { pool().run(count, task, size_); }

void Executor::queue(std::packaged_task<void()> task) const { pool().queue(std::move(task)); }

void Executor::help_until(const std::function<bool()>& is_done) const { pool().help_until(is_done); }

Executor::Scope::Scope(const Executor& executor) : outer_(std::exchange(Pool::current, &executor.pool())) {}

Executor::Scope::~Scope() { Pool::current = outer_; }

}  // namespace smashpost
