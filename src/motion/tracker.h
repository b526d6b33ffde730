#pragma once

#include <memory>
#include <optional>

#include "frame/frame_view.h"
#include "motion/motion.h"
#include "motion/settings.h"

namespace smashpost::motion {

/// More repeats in a row than this are a pause, and not a lower frame rate.
inline constexpr int kMostRepeats = 3;

/// A frame's motion vectors from the engine that drew it.
struct Vectors {
  FrameView frame;
  float scale = 1;  ///< How many of the engine's frames lie between this frame and the one before it.
};

/// The motion of `first` and then of `second`, in a frame of this size.
Motion::Field chained(const Motion::Field& first, const Motion::Field& second, Size frame);

/// Works out each frame's motion from the frames before it, with OpenCV's DIS optical flow (Kroeger et al., 2016).
class Tracker {
 public:
  /// `first_number` is the place of the first frame among those of the source.
  Tracker(const MotionSettings& settings, int64_t first_number);
  ~Tracker();

  /// Frames come in order and have one size. An engine's `vectors` take the place of the estimated ones. `hud` may be
  /// null. Where the HUD has been painted over in `picture`, `with_hud` is the frame as it came.
  Motion next(const FrameView& picture, const std::optional<Vectors>& vectors, const Mask* hud,
              const std::optional<FrameView>& with_hud);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::motion
