#pragma once

#include <memory>

#include "base/executor.h"
#include "frame/frame_view.h"
#include "motion/motion.h"
#include "motion/settings.h"

// The motion between two frames, for making the pictures that lie between them.
//
// Optical flow is found in both directions, and each gives a path through every pixel of the moment that is wanted. A
// third path stands still, which gives a plain blend. Each frame can be moved along each path, so there are six guesses
// at the picture. A guess's share is larger the better the two frames match along its path, and a small network
// corrects that. The shares are never negative and add up to 1, so whatever the network says, a pixel is a mean of
// pixels of the two frames.
//
// tools/fit_between.py fits the network, and finds the same flow and features.

namespace smashpost::motion {

struct PathCell {
  Offset travel;                  ///< From the first frame to the second, in pixels of the frame.
  std::array<float, 2> shares{};  ///< Of each frame, moved along this path.
};

/// Its cells are stretched over the frame.
using Path = Image<PathCell>;

/// The little that is kept of a frame for finding its motion.
struct Thumbnail;

/// `hud` has the frame's size, and may be null.
std::shared_ptr<const Thumbnail> thumbnail_of(const FrameView& frame, const Mask* hud, FlowQuality quality);

class Pair {
 public:
  explicit Pair(const Executor& executor);
  ~Pair();

  /// Finds the motion between two frames of one size, unless they are the last two that it was given.
  void compare(const std::shared_ptr<const Thumbnail>& first, const std::shared_ptr<const Thumbnail>& second);
  /// Whether the two show different scenes.
  [[nodiscard]] bool is_cut() const;

  /// Returns find_fixed_graphics() for the two frames themselves.
  [[nodiscard]] Mask fixed_graphics(const FrameView& first, const FrameView& second, const Mask* hud) const;

  /// The three paths at a `time` from 0 to 1, with the still one last. No share of a moving one comes from the HUD.
  std::array<Path, 3> paths_at(float time);
  /// One path that stands for those three, for a streak through frame `side` (0 or 1) that reaches as far as `reach`
  /// times its travel. The streak stops short of the HUD. That frame has a share of `weight` everywhere.
  Path streak_at(float time, int side, float reach, float weight);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::motion
