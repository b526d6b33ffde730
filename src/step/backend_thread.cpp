#include "step/backend_thread.h"

#include <deque>
#include <thread>

#include "base/queue.h"

namespace smashpost {
namespace {

/// Runs `work`, and returns what it threw, or null.
std::exception_ptr failure_of(const std::function<void()>& work) {
  try {
    work();
    return nullptr;
  } catch (...) {
    return std::current_exception();
  }
}

class BackendThread final : public Backend {
 public:
  /// It takes `inner` only if the thread starts.
  explicit BackendThread(std::unique_ptr<Backend>& inner)
      : name_(inner->name()), depth_(inner->frames_in_flight()), thread_([this] {
          while (const std::optional<std::function<void()>> task = tasks_.pop()) (*task)();
        }) {
    inner_ = std::move(inner);
  }
  ~BackendThread() override {
    tasks_.close();
    thread_.join();
  }

  [[nodiscard]] std::string name() const override { return name_; }
  /// The one more is the frame that the thread is working on while the caller prepares the next.
  [[nodiscard]] int frames_in_flight() const override { return depth_ + 1; }

  void configure(const Plan& plan) override { next_plan_ = std::make_shared<const Plan>(plan); }

  void submit(const Frame& frame) override {
    const auto job = std::make_shared<Job>(Job{frame, next_plan_});
    results_.emplace_back(job, job->done.get_future());
    tasks_.push([this, job] {
      start(job);
      // The oldest is finished before anyone asks, as long as that leaves the device other work.
      if (std::ssize(started_) == depth_) finish(started_.front());
    });
  }

  void finish_oldest() override {
    auto [job, result] = std::move(results_.front());
    results_.pop_front();
    if (result.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
      tasks_.push([this, wanted = job] { finish(wanted); });
    if (const std::exception_ptr failure = result.get()) std::rethrow_exception(failure);
  }

 private:
  struct Job {
    const Frame& frame;
    std::shared_ptr<const Plan> plan;
    /// A failure travels as a value, which moves to the caller. With set_exception() the two threads would share it
    /// through a count that ThreadSanitizer cannot see, and the back end's thread could be the one to free it.
    std::promise<std::exception_ptr> done{};
  };
  using SharedJob = std::shared_ptr<Job>;

  void start(const SharedJob& job) {
    std::exception_ptr failure = failure_of([&] {
      if (job->plan != plan_) inner_->configure(*job->plan);
      plan_ = job->plan;
      inner_->submit(job->frame);
      started_.push_back(job);
    });
    if (failure) job->done.set_value(std::move(failure));
  }

  /// Finishes `job` if it is the oldest that is started. Otherwise it has been finished already.
  void finish(const SharedJob& job) {
    if (started_.empty() || started_.front() != job) return;
    const SharedJob oldest = std::move(started_.front());
    started_.pop_front();
    oldest->done.set_value(failure_of([&] { inner_->finish_oldest(); }));
  }

  // The caller's thread has these.
  std::string name_;
  int depth_;
  std::shared_ptr<const Plan> next_plan_;
  std::deque<std::pair<SharedJob, std::future<std::exception_ptr>>> results_;
  // The back end's own thread has these.
  std::unique_ptr<Backend> inner_;
  std::shared_ptr<const Plan> plan_;
  std::deque<SharedJob> started_;

  Queue<std::function<void()>> tasks_{SIZE_MAX};
  std::thread thread_;
};

}  // namespace

std::unique_ptr<Backend> on_own_thread(std::unique_ptr<Backend> inner) {
  try {
    return std::make_unique<BackendThread>(inner);
  } catch (const std::system_error&) {
    return inner;
  }
}

}  // namespace smashpost
