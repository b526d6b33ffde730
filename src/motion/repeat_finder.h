#pragma once

#include <memory>

#include "frame/frame_view.h"

namespace smashpost::motion {

/// Tells the frames that show the same moment as an earlier one.
class RepeatFinder {
 public:
  RepeatFinder();
  RepeatFinder(RepeatFinder&&) noexcept;
  RepeatFinder& operator=(RepeatFinder&&) noexcept;
  ~RepeatFinder();

  /// Compares `frame` with the last one that was no repeat. With `holds`, later frames are compared with it even if it
  /// is one.
  bool repeats(const FrameView& frame, bool holds);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::motion
