#include "base/opencv_threads.h"

#include <atomic>
#include <memory>
#include <opencv2/core.hpp>
#include <opencv2/core/parallel/parallel_backend.hpp>

#include "base/thread_pool.h"
#include "platform/process.h"

namespace smashpost {
namespace {

thread_local int opencv_worker = 0;

class PoolLoops final : public cv::parallel::ParallelForAPI {
 public:
  void parallel_for(int tasks, FN_parallel_for_body_cb_t body, void* data) override {
    // The pool takes one caller at a time, and any other runs its loop by itself. This is a flag and not a lock,
    // because a child after fork() may inherit it while it is set.
    if (busy_.exchange(true, std::memory_order_acquire)) return body(0, tasks, data);
    const auto release = [](std::atomic<bool>* busy) { busy->store(false, std::memory_order_release); };
    const std::unique_ptr<std::atomic<bool>, decltype(release)> turn(&busy_, release);
    const int parts = std::min(tasks, 4 * pool_.size());
    pool_.run(parts, [&](int part, int worker) {
      opencv_worker = worker;
      body(static_cast<int>(int64_t{tasks} * part / parts), static_cast<int>(int64_t{tasks} * (part + 1) / parts),
           data);
    });
  }
  [[nodiscard]] int getThreadNum() const override { return opencv_worker; }
  [[nodiscard]] int getNumThreads() const override { return pool_.size(); }
  int setNumThreads(int /*threads*/) override { return pool_.size(); }
  [[nodiscard]] const char* getName() const override { return "smashpost"; }

 private:
  ThreadPool pool_{0};
  std::atomic<bool> busy_ = false;
};

}  // namespace

void give_opencv_threads() {
  // It is never destroyed, since a host may free a filter while it exits.
  [[maybe_unused]] static const auto* const kLoops = [] {
    platform::stay_loaded();
    const auto* loops = new std::shared_ptr<cv::parallel::ParallelForAPI>(std::make_shared<PoolLoops>());
    cv::parallel::setParallelForBackend(*loops, false);
    return loops;
  }();
}

}  // namespace smashpost
