#pragma once

#include <optional>

#include "screen/screen_kind.h"

namespace smashpost::screen {

/// Tells a match from the other screens by the frames so far, for a host that cannot scan ahead.
///
/// Everything counts as a match until the first HUD is seen, since the stream may not be Smash at all.
class LiveMatches {
 public:
  /// Whether this picture of the game, at `time` in seconds, should be graded.
  bool is_graded(const FrameView& picture, bool has_hud, double time);

  /// Whether the HUD has been gone for so long, on screens that are not graded, that the next match is a new one.
  [[nodiscard]] bool is_between_matches(double time) const { return !graded_ && std::abs(time - last_graded_) > 2; }

 private:
  std::optional<ScreenClassifier> classifier_;  ///< Made when the first HUD is seen.
  bool graded_ = true;
  double last_time_ = 0;
  double last_graded_ = 0;
  std::optional<double> contrary_since_;  ///< When the frames began to say that `graded_` is wrong.
  Thumbnail last_picture_;
};

}  // namespace smashpost::screen
