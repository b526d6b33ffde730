#include "base/side_thread.h"

#include <atomic>
#include <system_error>
#include <thread>
#include <vector>

#include "platform/process.h"

namespace smashpost {

/// The queues of the threads that no one has borrowed.
struct SideThread::Spare {
  int process = platform::process_id();
  std::mutex mutex;
  std::vector<Queue<Task>*> queues;
};

SideThread::Spare& SideThread::spare() {
  // It is never destroyed, since a host may free a filter while it exits. A child of fork() has none of the threads,
  // and so starts another.
  static std::atomic<Spare*> current = nullptr;
  Spare* known = current;
  if (known != nullptr && known->process == platform::process_id()) return *known;
  auto fresh = std::make_unique<Spare>();
  return current.compare_exchange_strong(known, fresh.get()) ? *fresh.release() : *known;
}

SideThread::~SideThread() {
  if (tasks_ == nullptr || process_ != platform::process_id()) return;
  wait();
  const std::lock_guard lock(spare().mutex);
  spare().queues.push_back(tasks_);
}

void SideThread::wait() {
  if (tasks_ != nullptr) start([] {}).wait();
}

void SideThread::run(Task task) {
  if (std::exchange(process_, platform::process_id()) != platform::process_id()) tasks_ = borrow();
  if (tasks_ == nullptr) return task();
  tasks_->push(std::move(task));
}

Queue<SideThread::Task>* SideThread::borrow() {
  constexpr size_t kMostWaiting = 16;
  const std::lock_guard lock(spare().mutex);
  if (!spare().queues.empty()) {
    Queue<Task>* queue = spare().queues.back();
    spare().queues.pop_back();
    return queue;
  }
  auto queue = std::make_shared<Queue<Task>>(kMostWaiting);
  try {
    std::thread([queue] {
      while (std::optional<Task> task = queue->pop()) (*task)();
    }).detach();
  } catch (const std::system_error&) {
    return nullptr;
  }
  return queue.get();
}

}  // namespace smashpost
