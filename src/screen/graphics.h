#pragma once

#include "screen/game_hud.h"

namespace smashpost::screen {

/// Finds what the game draws over a match now and then. Banners are large: the countdown, GO!, GAME!, the stock count
/// and the pause menu. Markers are fine: the radar, the bubble, the arrows, the training counters and the song's title.
///
/// A very small network watches every frame, and says which cells of it have something. Only there does a larger one
/// cut it out. Plain code bounds them: both must agree, a speck is dropped, and no marker lies in the middle of the
/// picture.
class GraphicsFinder {
 public:
  explicit GraphicsFinder(Executor threads);

  /// Looks at the game's picture cheaply. The other calls answer for this picture.
  void watch(const FrameView& picture);
  /// Says whether it differs from the picture before as much as at a cut.
  [[nodiscard]] bool saw_cut() const { return saw_cut_; }
  /// Returns the places that look like a tag, in pixels of the picture stretched to kGameSize.
  [[nodiscard]] std::vector<Point> likely_tags() const;
  std::vector<Patch> cut_out(const FrameView& picture);

 private:
  Executor threads_;
  net::Workspace watcher_;
  std::vector<std::array<net::Workspace, 2>> cutters_;  ///< Each thread has one for banners and one for markers.
  std::vector<float> rough_;                            ///< A few values of the last picture.
  bool saw_cut_ = false;
};

}  // namespace smashpost::screen
