#pragma once

#include <deque>

#include "engine/stage.h"
#include "step/backend.h"

namespace smashpost {

/// `-backend cpu` with a step that the CPU lacks is a UsageError that names the step.
void check_backend(const Settings& settings, const Plan& plan);

/// A plan, with the planner that made it. Frames share one until something changes.
struct Planned {
  std::shared_ptr<const Planner> planner;
  Plan plan;
  trial::Replan replan;
  Window window = plan.window();
};

/// Runs frames on the back end that suits their plan. With `-backend auto`, a GPU that fails hands its unfinished
/// frames, and all later ones, to the CPU.
class Runner {
 public:
  explicit Runner(const StageContext& context) : context_(context) {}

  /// Says whether a plan differs from the present one only in its values, as in a fade.
  [[nodiscard]] bool continues_with(const Planned& planned) const;
  /// No frame may be unfinished, unless it continues with this plan.
  void configure(const std::shared_ptr<const Planned>& planned);
  /// It must have been configured.
  [[nodiscard]] std::string name() const { return backend_->name(); }
  [[nodiscard]] int frames_in_flight() const { return backend_ ? backend_->frames_in_flight() : 1; }

  void submit(const SharedFrame& frame);
  void finish_oldest();
  /// Lets the back end finish with the oldest frame, and ignores any failure.
  void drop_oldest() noexcept;

 private:
  /// This is a GPU, as `-device` names it, or nothing for the CPU.
  using Device = std::optional<std::string>;

  [[nodiscard]] Device device_for(const Planned& planned) const;
  void open(const Device& device);
  template <typename Work>
  void or_fall_back(Work work);

  const StageContext& context_;
  std::shared_ptr<const Planned> planned_;
  std::optional<Executor> executor_;
  Device device_;
  bool is_usable_ = false;  ///< If it is not, the next plan opens a back end anew.
  bool gpu_failed_ = false;
  /// These outlive the back end, which reads them.
  std::deque<std::pair<SharedFrame, std::shared_ptr<const Planned>>> unfinished_;
  std::unique_ptr<Backend> backend_;
};

}  // namespace smashpost
