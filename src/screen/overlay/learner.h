#pragma once

#include "base/log.h"
#include "screen/overlay/finder.h"

namespace smashpost::screen {

/// Learns what stays put as the frames come, for a host that cannot read ahead.
class OverlayLearner {
 public:
  /// The overlay so far, which may be null. It changes a few times in the first seconds, and then never again.
  const std::shared_ptr<const Overlay>& add(const FrameView& picture, double time, const GameHud& hud, const Log& log);

 private:
  std::unique_ptr<OverlayFinder> finder_ = std::make_unique<OverlayFinder>();
  std::shared_ptr<const Overlay> overlay_;
  bool started_ = false;
};

}  // namespace smashpost::screen
