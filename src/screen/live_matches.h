#pragma once

#include <deque>
#include <optional>

#include "screen/match_rules.h"

namespace smashpost::screen {

/// Tells a match from the other screens by the frames so far, for a host that cannot scan ahead.
///
/// Until the first HUD is seen, all but Smash's own menus is graded, since the stream may be of another game.
class LiveMatches {
 public:
  /// Says whether this picture of the game, at `time` in seconds, should be graded.
  bool is_graded(const FrameView& picture, const GameHud& hud, double time);

  /// Returns how many matches have begun.
  [[nodiscard]] int count() const { return count_; }

 private:
  void note_play(const FrameView& picture, const GameHud& hud, double time);
  /// Returns what a picture with no HUD says of whether it should be graded, if it says anything.
  std::optional<bool> judge(const FrameView& picture, const Thumbnail& thumbnail, double time);

  ScreenClassifier classifier_;
  std::deque<ScreenSample> play_;  ///< The last few sights of the HUD, about a second apart.
  int count_ = 0;
  bool graded_ = true;
  double last_time_ = 0;
  double last_hud_ = 0;
  double last_graded_ = 0;
  std::optional<double> contrary_since_;  ///< When the frames began to say that `graded_` is wrong.
  Thumbnail last_picture_;
  Thumbnail calm_picture_;  ///< Every frame has been like this one since `calm_since_`.
  double calm_since_ = 0;
};

}  // namespace smashpost::screen
