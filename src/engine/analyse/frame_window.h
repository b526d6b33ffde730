#pragma once

#include <deque>

#include "base/executor.h"
#include "motion/tracker.h"
#include "step/frame.h"
#include "step/window.h"

namespace smashpost {

/// The recent frames that the effects may look at, and the motion between them. That is found once for each frame,
/// beside the thread that calls this, together with whether the frame is a cut or a repeat.
class FrameWindow {
 public:
  explicit FrameWindow(Executor executor) : executor_(std::move(executor)) {}
  FrameWindow(const FrameWindow&) = delete;
  FrameWindow& operator=(const FrameWindow&) = delete;
  ~FrameWindow() { wait(); }

  void set_executor(const Executor& executor);
  /// Starts to find the motion of the frame's `input`. If that has no owner, it is read only until the motion is found,
  /// and the frame is no one's neighbour.
  void add(const SharedFrame& frame, const MotionSettings& settings);
  /// Waits for the frame's motion, and gives the frame its neighbours. Frames that no later one can need are dropped,
  /// so the frames must be completed in order.
  void complete(Frame& frame, const Window& wanted);
  /// Makes the next frame a cut. It returns once no frame's pixels are being read.
  void cut();
  /// Does the same, and drops every frame.
  void clear();

 private:
  using Place = std::deque<SharedFrame>::const_iterator;

  /// Waits for the frame's search, and throws what that threw.
  [[nodiscard]] const Motion& motion_of(const SharedFrame& frame) const;
  void wait() const;
  [[nodiscard]] std::vector<Frame::Neighbour> before(const Place& own, int count) const;
  [[nodiscard]] std::vector<Frame::Neighbour> after(const Place& own, const Window& wanted) const;

  Executor executor_;
  std::deque<SharedFrame> frames_;
  std::optional<motion::Tracker> tracker_;
};

}  // namespace smashpost
