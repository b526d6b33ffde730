#pragma once

#include <memory>
#include <optional>

#include "frame/frame.h"
#include "motion/motion.h"
#include "motion/settings.h"

namespace smashpost::motion {

/// Works out each frame's motion from the frames before it.
///
/// Dense flow is too noisy to accumulate along: its errors pile up in a history. So one affine camera motion is fitted
/// to the whole frame, and the dense flow (OpenCV's DIS; Kroeger et al., 2016) is used only where it is clearly better.
class Tracker {
 public:
  /// `hud` may be null.
  Tracker(const MotionSettings& settings, std::shared_ptr<const Mask> hud);
  ~Tracker();

  /// Frames come in order and have one size. An engine's `vectors` take the place of the estimated ones.
  Motion next(const Frame& picture, const std::optional<Frame>& vectors);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::motion
