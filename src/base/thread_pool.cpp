#include "base/thread_pool.h"

#include <climits>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>
#include <tuple>
#include <utility>
#include <vector>

#include "platform/memory.h"
#include "platform/process.h"

namespace smashpost {

class ThreadPool::Crew {
 public:
  explicit Crew(int size) {
    threads_.reserve(size);
    try {
      for (int worker = 1; worker < size; ++worker) threads_.emplace_back([this, worker] { serve(worker); });
    } catch (const std::system_error&) {
      // The system is at its limit. Half of these threads go again, to leave room for the codecs' and the host's.
      dismiss_from(threads_.size() / 2);
    }
  }
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;
  ~Crew() { dismiss_from(0); }

  void run(int count, const Task& task) {
    std::unique_lock lock(mutex_);
    task_ = &task;
    count_ = count;
    next_ = 0;
    if (count > 1) wake_.notify_all();
    work(0, lock);
    done_.wait(lock, [&] { return running_ == 0; });
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
  }

  const int process = platform::process_id();

 private:
  /// Ends all but the first `kept` threads.
  void dismiss_from(size_t kept) {
    {
      const std::lock_guard lock(mutex_);
      last_worker_ = static_cast<int>(kept);
    }
    wake_.notify_all();
    for (; threads_.size() > kept; threads_.pop_back()) threads_.back().join();
  }

  void serve(int worker) {
    std::unique_lock lock(mutex_);
    while (worker <= last_worker_) {
      work(worker, lock);
      wake_.wait(lock, [&] { return worker > last_worker_ || next_ < count_; });
    }
  }

  void work(int worker, std::unique_lock<std::mutex>& lock) {
    while (next_ < count_) {
      const int index = next_++;
      ++running_;
      lock.unlock();
      std::exception_ptr failure;
      try {
        (*task_)(index, worker);
      } catch (...) {
        failure = std::current_exception();
      }
      lock.lock();
      if (failure) failure_ = failure;
      --running_;
    }
    if (running_ == 0) done_.notify_all();
  }

  std::mutex mutex_;
  std::condition_variable wake_;
  std::condition_variable done_;
  const Task* task_ = nullptr;
  int count_ = 0;
  int next_ = 0;
  int running_ = 0;
  int last_worker_ = INT_MAX;  ///< A thread with a higher number ends.
  std::exception_ptr failure_;
  std::vector<std::thread> threads_;
};

ThreadPool::ThreadPool(int threads) : size_(threads > 0 ? threads : platform::core_count()) {}

ThreadPool::~ThreadPool() { abandon_if_inherited(); }

void ThreadPool::abandon_if_inherited() {
  if (crew_ && crew_->process != platform::process_id()) std::ignore = crew_.release();
}

void ThreadPool::run(int count, const Task& task) {
  abandon_if_inherited();
  if (!crew_) crew_ = std::make_unique<Crew>(size_);
  crew_->run(count, task);
}

}  // namespace smashpost
