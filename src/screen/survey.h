#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "screen/overlay/overlay.h"
#include "screen/timeline.h"

namespace smashpost::screen {

/// The overlay of the frames from `start` up to `end`, in seconds of the source.
struct TimedOverlay {
  double start = 0;
  double end = 0;
  std::shared_ptr<const Overlay> overlay;  ///< Null for none.
};

/// What a job has found by reading through a file ahead of time. What is missing is learnt as the frames come.
struct Survey {
  std::optional<Timeline> timeline;
  std::optional<std::vector<TimedOverlay>> overlays;
};

}  // namespace smashpost::screen
