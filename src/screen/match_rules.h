#pragma once

#include <span>

#include "screen/screen_kind.h"
#include "screen/timeline.h"

namespace smashpost::screen {

/// One frame that a scan has looked at.
struct ScreenSample {
  double time = 0;  ///< In seconds of the source.
  ScreenKind kind = ScreenKind::kUnsure;
  Thumbnail thumbnail;
  float change = 0;  ///< The distance from the very frame before, where that was read too.
  int players = 0;
  std::optional<Rectangle> game;  ///< Where that is not the whole frame.
};

/// Works out the matches from samples that are in order of time, and that reach to `end`. Where a match starts or
/// ends, the sample at the cut must be among them.
Timeline matches_from(std::span<const ScreenSample> samples, double end);

}  // namespace smashpost::screen
