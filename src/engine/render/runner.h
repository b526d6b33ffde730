#pragma once

#include <deque>

#include "base/executor.h"
#include "step/backend.h"
#include "vulkan/vulkan_backend.h"

namespace smashpost {

/// The back end for `plan`; never kAuto. `-backend cpu` with a step it lacks is a UsageError that names the step.
BackendChoice choose_backend(const Settings& settings, const Plan& plan);

/// Runs frames on the back end that suits their plan. With `-backend auto`, a GPU that fails hands its unfinished
/// frames, and all later ones, to the CPU.
class Runner {
 public:
  Runner(Log log, std::shared_ptr<vulkan::SharedDevice> device) : log_(std::move(log)), device_(std::move(device)) {}

  /// No frame may be unfinished.
  void configure(const Settings& settings, const Plan& plan, const Executor& executor);
  /// Once configured.
  [[nodiscard]] std::string name() const { return backend_->name(); }
  [[nodiscard]] int frames_in_flight() const { return backend_ ? backend_->frames_in_flight() : 1; }

  /// All that `job` points to stays in use until finish_oldest() returns for it.
  void submit(const FrameJob& job);
  void finish_oldest();
  /// Lets the back end finish with it, and minds no failure.
  void drop_oldest() noexcept;

 private:
  void open(BackendChoice kind);
  template <typename Work>
  void or_fall_back(Work work);

  Log log_;
  std::shared_ptr<vulkan::SharedDevice> device_;
  Settings settings_;
  Plan plan_;
  std::optional<Executor> executor_;
  BackendChoice kind_ = BackendChoice::kAuto;
  bool gpu_failed_ = false;
  std::unique_ptr<Backend> backend_;
  std::deque<FrameJob> unfinished_;
};

}  // namespace smashpost
