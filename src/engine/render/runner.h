#pragma once

#include <deque>

#include "engine/stage.h"
#include "step/backend.h"

namespace smashpost {

/// Returns the back end for `plan`, which is never kAuto. `-backend cpu` with a step it lacks is a UsageError that
/// names the step.
BackendChoice choose_backend(const Settings& settings, const Plan& plan);

/// Runs frames on the back end that suits their plan. With `-backend auto`, a GPU that fails hands its unfinished
/// frames, and all later ones, to the CPU.
class Runner {
 public:
  explicit Runner(const StageContext& context) : context_(context) {}

  /// `planner` has the settings that the plan came from. No frame may be unfinished.
  void configure(std::shared_ptr<const Planner> planner, const Plan& plan);
  /// It must have been configured.
  [[nodiscard]] std::string name() const { return backend_->name(); }
  [[nodiscard]] int frames_in_flight() const { return backend_ ? backend_->frames_in_flight() : 1; }

  void submit(const SharedFrame& frame);
  void finish_oldest();
  /// Lets the back end finish with the oldest frame, and ignores any failure.
  void drop_oldest() noexcept;

 private:
  void open(BackendChoice kind);
  template <typename Work>
  void or_fall_back(Work work);

  const StageContext& context_;
  std::shared_ptr<const Planner> planner_;
  Plan plan_;
  std::optional<Executor> executor_;
  BackendChoice kind_ = BackendChoice::kAuto;
  bool gpu_failed_ = false;
  std::deque<SharedFrame> unfinished_;  ///< These outlive the back end, which reads them.
  std::unique_ptr<Backend> backend_;
};

}  // namespace smashpost
