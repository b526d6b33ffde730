#pragma once

#include <memory>
#include <optional>

#include "frame/frame.h"
#include "motion/motion.h"
#include "motion/settings.h"

namespace smashpost::motion {

/// Works out each frame's motion from the frames before it, with OpenCV's DIS optical flow (Kroeger et al., 2016).
class Tracker {
 public:
  explicit Tracker(const MotionSettings& settings);
  ~Tracker();

  /// Frames come in order and have one size. An engine's `vectors` take the place of the estimated ones. `hud` may be
  /// null.
  Motion next(const Frame& picture, const std::optional<Frame>& vectors, const Mask* hud);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::motion
