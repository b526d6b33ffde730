#include "base/side_thread.h"

#include <thread>
#include <vector>

namespace smashpost {

/// The queues of the threads that no one has borrowed.
struct SideThread::Spare {
  std::mutex mutex;
  std::vector<Queue<Task>*> queues;
};

SideThread::Spare& SideThread::spare() {
  static auto* const kSpare = new Spare;  // Never destroyed, since a host may free a filter while it exits.
  return *kSpare;
}

SideThread::~SideThread() {
  if (tasks_ == nullptr) return;
  wait();
  const std::lock_guard lock(spare().mutex);
  spare().queues.push_back(tasks_);
}

void SideThread::wait() {
  if (tasks_ != nullptr) start([] {}).wait();
}

Queue<SideThread::Task>& SideThread::tasks() {
  constexpr size_t kMostWaiting = 16;
  if (tasks_ != nullptr) return *tasks_;
  const std::lock_guard lock(spare().mutex);
  if (!spare().queues.empty()) {
    tasks_ = spare().queues.back();
    spare().queues.pop_back();
    return *tasks_;
  }
  auto queue = std::make_shared<Queue<Task>>(kMostWaiting);
  std::thread([queue] {
    while (std::optional<Task> task = queue->pop()) (*task)();
  }).detach();
  return *(tasks_ = queue.get());
}

}  // namespace smashpost
