#pragma once

#include "screen/game_locator.h"
#include "screen/graphics.h"
#include "screen/imprint.h"

namespace smashpost::screen {

/// Follows all that the game draws over its scene, from frame to frame.
///
/// It searches afresh on a grid that is fixed in source time, and after a cut. In the frames between, it cuts a panel
/// out again only if its digits have changed, and moves each tag's mask along with the tag. Nothing that it finds there
/// outlives the next point of the grid, so a run that starts kMemory seconds early gives the masks of a whole run.
class HudTracker {
 public:
  static constexpr double kGrid = 0.25;
  /// A panel that was found on the grid is held for this long while a KO hides it.
  static constexpr double kHold = 1;
  static constexpr double kMemory = kHold + kGrid;

  explicit HudTracker(const Executor& executor) : locator_(executor), graphics_(locator_.finder().threads()) {}

  /// `time` is in seconds of the source, and `known` is where the game is, if that has been settled elsewhere. The
  /// answer lasts until the next call.
  const Sighting& follow(const FrameView& frame, double time, const std::optional<Rectangle>& known);
  /// Returns the banners and markers in the frame that was last followed.
  std::vector<Patch> graphics_in(const FrameView& frame);
  void forget();

 private:
  struct Remembered {
    Piece piece;
    double time = 0;
  };

  void search(const FrameView& frame, bool on_grid);
  void hold_hidden_panels(const FrameView& picture);
  /// Returns false if too much has changed, so that a search is needed. `closely` is as in GraphicsFinder::watch().
  bool track(const FrameView& picture, bool closely);
  void look_for_new_tags(const FrameView& picture, bool lost_one);
  void take_imprints(const FrameView& picture);

  GameLocator locator_;
  GraphicsFinder graphics_;
  Sighting sighting_;
  std::vector<Imprint> imprints_;  ///< There is one for each piece of the sighting.
  std::vector<Remembered> remembered_;
  std::vector<Point> refuted_;  ///< These places looked like tags, and were found not to be.
  std::optional<double> time_;
  std::optional<Rectangle> known_;
  Format format_;
  bool watched_ = false;  ///< The watcher has seen the present frame.
};

}  // namespace smashpost::screen
