#pragma once

#include <span>

#include "screen/players.h"
#include "screen/screen_kind.h"
#include "screen/timeline.h"

namespace smashpost::screen {

/// One frame that a scan has looked at.
struct ScreenSample {
  double time = 0;  ///< In seconds of the source.
  ScreenKind kind = ScreenKind::kUnsure;
  Thumbnail thumbnail;
  float change = 0;  ///< The distance from the very frame before, where that was read too.
  Players players;
  std::optional<Rectangle> game;  ///< Where that is not the whole frame.
};

/// What the samples of a recording show.
struct Reading {
  Timeline timeline;
  /// These look like play with the HUD hidden, but not like any of the matches. A camera can look like that too, so
  /// they need more evidence.
  std::vector<Match> doubtful_scenes;
};

/// Works out the matches from samples that are in order of time, and that reach to `end`. Where a match starts or
/// ends, the sample at the cut must be among them. `is_smash` says that the HUD has been seen outside the samples.
Reading matches_from(std::span<const ScreenSample> samples, double end, bool is_smash = false);

}  // namespace smashpost::screen
