#pragma once

#include <deque>
#include <future>

#include "base/executor.h"
#include "motion/tracker.h"
#include "step/backend.h"

namespace smashpost {

/// The recent frames of a stream, with the motion between each and the one before it. That is found once, on a thread
/// of its own, together with whether the frame is a cut or a repeat.
class FrameWindow {
 public:
  struct Member {
    int64_t index = 0;  ///< It rises by 1 from each frame of the stream to the next.
    FrameView picture;
    /// Keeps the pixels of `picture`. Without it, they are read only until the motion is found, and the frame is no
    /// one's neighbour.
    std::shared_ptr<const void> owner;
    SharedMask hud;
    int64_t number = 0;                 ///< As in Input.
    std::optional<FrameView> with_hud;  ///< As in FrameJob. It is read only until the motion is found.
  };

  /// `vectors` are an engine's own, which must last until the motion is found.
  std::shared_future<Motion> add(Member frame, const MotionSettings& settings,
                                 const std::optional<motion::Vectors>& vectors, const Executor& executor);
  ~FrameWindow() { cut(); }
  /// The next frame will be a cut. It returns once no frame's pixels are being read.
  void cut();
  /// The same, and it drops every frame.
  void clear();

  /// The neighbours of frame `index`, as FrameJob holds them. The frames that no later one can need are dropped, so
  /// `index` must not go back.
  std::array<std::vector<Neighbour>, 2> neighbours_of(int64_t index, const Window& wanted);

 private:
  struct Entry {
    Member frame;
    std::shared_future<Motion> motion;

    [[nodiscard]] bool is(Motion::Kind kind) const { return motion.get().kind == kind; }
  };
  using Place = std::deque<Entry>::const_iterator;

  [[nodiscard]] std::vector<Neighbour> before(const Place& own, int count) const;
  [[nodiscard]] std::vector<Neighbour> after(const Place& own, const Window& wanted) const;

  std::deque<Entry> entries_;
  std::optional<motion::Tracker> tracker_;
  Executor executor_{1};
};

}  // namespace smashpost
