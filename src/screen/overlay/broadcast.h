#pragma once

#include <functional>

#include "screen/game_hud.h"
#include "screen/overlay/outline.h"

namespace smashpost::screen {

/// Finds what a broadcast lays over a match: its scoreboard, its logos and its face cameras.
///
/// Only frames whose scene differs from all those before count as evidence, since a still camera leaves the stage as
/// steady as an overlay. Smash's own HUD comes and goes, so it is left out, to be found in each frame.
class BroadcastFinder {
 public:
  /// Fewer pairs than the first show nothing, and more than the second change nothing.
  static constexpr int kLeastPairs = 8;
  static constexpr int kEnoughPairs = 32;

  /// `hud` gives Smash's own HUD in the game's `picture`, and is called only for some of the frames that count.
  void add(const FrameView& picture, const std::function<GameHud()>& hud, const Executor* threads = nullptr);
  /// Returns how many pairs of frames have counted.
  [[nodiscard]] int pairs() const { return outline_.pairs(); }
  /// Says whether any sharp detail has stayed as it was so far, as some does in nearly every overlay. It is quick.
  [[nodiscard]] bool has_steady_detail() const;
  [[nodiscard]] OverlayFinding find() const;
  static OverlayFinding nothing(std::string_view cause);

 private:
  void note(const GameHud& hud);

  Size size_;
  Outline outline_;
  std::vector<cv::Mat1s> views_;  ///< The detail of each frame that has counted.
  cv::Mat1b game_hud_;            ///< Where Smash's panels and timer have been, at the outline's size.
  int huds_ = 0;                  ///< How many frames have added to that.
};

}  // namespace smashpost::screen
