#include "base/borrowed_thread.h"

#include <atomic>
#include <vector>

#include "platform/process.h"

namespace smashpost {
namespace {

struct SpareThreads {
  int process = platform::process_id();
  std::mutex mutex;
  std::vector<std::unique_ptr<BorrowedThread>> threads;
};

/// The list is never destroyed, since a host may free a filter while it exits. A child of fork() has none of the
/// threads, and so starts another list.
SpareThreads& spare_threads() {
  static std::atomic<SpareThreads*> current = nullptr;
  SpareThreads* known = current;
  if (known != nullptr && known->process == platform::process_id()) return *known;
  auto fresh = std::make_unique<SpareThreads>();
  return current.compare_exchange_strong(known, fresh.get()) ? *fresh.release() : *known;
}

}  // namespace

std::unique_ptr<BorrowedThread> BorrowedThread::borrow() {
  SpareThreads& spare = spare_threads();
  const std::lock_guard lock(spare.mutex);
  try {
    if (spare.threads.empty()) return std::make_unique<BorrowedThread>();
  } catch (const std::system_error&) {
    return nullptr;
  }
  std::unique_ptr<BorrowedThread> thread = std::move(spare.threads.back());
  spare.threads.pop_back();
  return thread;
}

void BorrowedThread::give_back(std::unique_ptr<BorrowedThread> thread) {
  thread->done_.wait();
  const std::lock_guard lock(spare_threads().mutex);
  spare_threads().threads.push_back(std::move(thread));
}

BorrowedThread::BorrowedThread()
    : thread_([this] {
        while (auto task = tasks_.pop()) (*task)();
      }) {}

BorrowedThread::~BorrowedThread() {
  tasks_.close();
  thread_.join();
}

void BorrowedThread::start(std::packaged_task<void()> task) {
  done_ = task.get_future();
  tasks_.push(std::move(task));
}

}  // namespace smashpost
