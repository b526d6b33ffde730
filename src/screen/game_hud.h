#pragma once

#include <vector>

#include "frame/frame_view.h"
#include "net/network.h"
#include "screen/layout.h"

namespace smashpost::screen {

/// A player's panel, the timer, or the tag over a fighter.
struct Piece {
  PieceKind kind = PieceKind::kPanel;
  Point place;         ///< Of its anchor, in pixels of the picture stretched to kGameSize.
  Point scale{1, 1};   ///< Its size there, against the usual.
  float strength = 0;  ///< How sure the finder is, from 0 to 1.
  bool usual = false;  ///< It is where the game puts it when the game fills the picture.
  float presence = 0;  ///< How sure the network that cut it out is, as log odds.
  Rectangle box;       ///< In the picture's own pixels. It may reach outside.
  Mask mask;           ///< Of the box.
};

/// Smash's HUD in one picture. It has no pieces unless it has a panel.
struct GameHud {
  std::vector<Piece> pieces;

  [[nodiscard]] bool empty() const { return pieces.empty(); }
  [[nodiscard]] int players() const;
  /// Whether its place shows that the game fills the picture.
  [[nodiscard]] bool fills_picture() const;
};

/// Finds Smash's own HUD from one picture alone.
///
/// One network places the pieces, and another cuts each one out and says whether it is really there. Plain code bounds
/// them: nothing is kept without a player's panel, panels lie in one row, and each mask stays inside its piece's box.
class GameHudFinder {
 public:
  enum class Wanted { kMasks, kPlaces };  // kPlaces is quicker: it leaves out the tags, and every piece's mask.

  explicit GameHudFinder(const Executor& executor);

  GameHud find(const FrameView& picture, Wanted wanted);

 private:
  /// Those that are not there are removed.
  void cut_out(const FrameView& picture, std::vector<Piece>& pieces, Wanted wanted);

  Executor threads_;
  net::Workspace finder_;
  std::vector<std::array<net::Workspace, 3>> cutters_;  ///< For each thread, by PieceKind.
};

}  // namespace smashpost::screen
