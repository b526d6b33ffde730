#pragma once

#include <optional>
#include <string>

#include "backend/plan.h"
#include "frame/frame.h"
#include "motion/motion.h"

namespace smashpost {

/// One frame's work: its pixels, and what the plan cannot know ahead of time.
struct FrameJob {
  Frame input;
  Frame output;                    ///< Does not overlap the input.
  const Motion* motion = nullptr;  ///< Set when the plan needs it.
  int64_t index = 0;               ///< Counts the frames submitted.
  double interval = 1.0 / 60;      ///< Seconds since the frame before.
  std::optional<Frame> depth;      ///< Set when the plan needs it.
  ByType notes;                    ///< From Effect::measure().
};

/// Runs plans.
class Backend {
 public:
  virtual ~Backend() = default;

  /// For the user, such as `cpu (AVX2)`.
  [[nodiscard]] virtual std::string name() const = 0;
  /// How many frames may be submitted and not yet finished.
  [[nodiscard]] virtual int frames_in_flight() const = 0;
  /// The plan for the frames submitted from now on.
  virtual void configure(const Plan& plan) = 0;
  /// Starts a frame. Its output stays in use until finish_oldest() returns for it.
  virtual void submit(const FrameJob& job) = 0;
  virtual void finish_oldest() = 0;
};

}  // namespace smashpost
