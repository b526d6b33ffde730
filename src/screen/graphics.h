#pragma once

#include "screen/game_hud.h"

namespace smashpost::screen {

/// Finds what the game draws over a match now and then. Banners are large: the countdown, GO!, GAME!, the stock count
/// and the pause menu. Markers are fine: the radar, the bubble, the arrows, the training counters and the song's title.
///
/// A very small network says which cells of a frame have something. Only there does a larger one
/// cut it out. Plain code bounds them: both must agree, a speck is dropped, and no marker lies in the middle of the
/// picture.
class GraphicsFinder {
 public:
  explicit GraphicsFinder(Executor threads);

  /// Looks at the game's picture, and says whether it differs from the one before as much as at a cut. The other calls
  /// answer for this picture. Unless `closely` is set, a few samples of it may show that there is nothing new to find.
  bool watch(const FrameView& picture, bool closely);
  /// Returns the places that look like a tag, in pixels of the picture stretched to kGameSize.
  [[nodiscard]] std::vector<Point> likely_tags() const;
  /// The markers go when the HUD does, but the pause menu is a banner that shows without it.
  std::vector<Patch> cut_out(const FrameView& picture, bool has_hud);

 private:
  Executor threads_;
  net::Workspace watcher_;
  std::vector<std::array<net::Workspace, 2>> cutters_;  ///< Each thread has one for banners and one for markers.
  Image<uint8_t> cells_;                                ///< The brightness of each cell of the last picture.
  Image<uint8_t> watched_cells_;                        ///< The same for the last one that the network has seen.
  bool saw_any_ = false;                                ///< The network saw a banner or a marker in that one.
};

}  // namespace smashpost::screen
