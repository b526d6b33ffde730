#pragma once

#include <vector>

#include "frame/frame_view.h"
#include "net/network.h"
#include "screen/layout.h"

namespace smashpost::screen {

/// In a smaller picture the digits are only a few pixels high, and nothing of Smash's is looked for.
constexpr bool is_readable(Size picture) { return picture.width >= 240 && picture.height >= 135; }

/// A part of a picture that is left as it was.
struct Patch {
  Rectangle box;  ///< In the picture's own pixels. It may reach outside.
  Mask mask;      ///< It has the box's size.
};

/// Returns the mask that a network has given as the log odds of 2x2 pixels at each place.
Mask matte_of(const net::Tensor& odds, float opacity);

/// A piece whose presence is at least this is kept in full.
inline constexpr float kSurePresence = 2;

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

  /// Returns the part of `box` that is `area` of a piece of the usual size.
  [[nodiscard]] Rectangle part(const Rectangle& area) const {
    return rescaled(area, kPieceBoxes.at(static_cast<size_t>(kind)).size, box.size);
  }
  /// Returns the share of that part which the mask keeps.
  [[nodiscard]] float kept_share(const Rectangle& area) const;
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
  /// Each of these is quicker than the one before. kPanels leaves out the tags, and kPlaces every mask too.
  enum class Wanted { kMasks, kPanels, kPlaces };

  explicit GameHudFinder(const Executor& executor);

  GameHud find(const FrameView& picture, Wanted wanted);
  /// Returns the tags alone, in a picture whose other pieces are known.
  std::vector<Piece> find_tags(const FrameView& picture, const GameHud& hud);
  /// Sets the presence and the mask of a piece from what is now in its box. `worker` is one of threads().
  void cut_out(const FrameView& picture, Piece& piece, Wanted wanted, int worker);
  [[nodiscard]] const Executor& threads() const { return threads_; }

 private:
  const net::Tensor& run_finder(const FrameView& picture);
  /// One panel in its place for two players means that there is another, though the flames of a KO may hide it.
  void add_opponent(const FrameView& picture, std::vector<Piece>& panels, Wanted wanted);
  /// Those that are not there are removed.
  void cut_out(const FrameView& picture, std::vector<Piece>& pieces, Wanted wanted);

  Executor threads_;
  net::Workspace finder_;
  std::vector<std::array<net::Workspace, 3>> cutters_;  ///< For each thread, by PieceKind.
};

}  // namespace smashpost::screen
