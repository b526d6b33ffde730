#include "base/thread_pool.h"

#include <utility>

#include "platform/memory.h"

namespace smashpost {

ThreadPool::ThreadPool(int threads) {
  const int count = threads > 0 ? threads : platform::core_count();
  for (int worker = 1; worker < count; ++worker) threads_.emplace_back([this, worker] { serve(worker); });
}

ThreadPool::~ThreadPool() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void ThreadPool::run(int count, const Task& task) {
  std::unique_lock lock(mutex_);
  task_ = &task;
  count_ = count;
  next_ = 0;
  if (count > 1) wake_.notify_all();
  work(0, lock);
  done_.wait(lock, [&] { return running_ == 0; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void ThreadPool::serve(int worker) {
  std::unique_lock lock(mutex_);
  while (!stopping_) {
    work(worker, lock);
    wake_.wait(lock, [&] { return stopping_ || next_ < count_; });
  }
}

void ThreadPool::work(int worker, std::unique_lock<std::mutex>& lock) {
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

}  // namespace smashpost
