#pragma once

#include "screen/game_hud.h"
#include "screen/screen_kind.h"

namespace smashpost::screen {

/// What a player's panel shows.
struct Player {
  enum class Damage : uint8_t { kUnknown, kFresh, kHurt };  // Fresh is under 10%.

  Thumbnail face;
  Damage damage = Damage::kUnknown;
  int stocks = 0;  ///< It is 0 in a match that has none.
};
using Players = std::vector<Player>;

/// Returns the players from left to right. The panels must have their masks.
Players read_players(const FrameView& picture, const GameHud& hud);

/// Says whether the damage and the stocks have started again, which they do not within one match.
bool has_restarted(const Players& before, const Players& after);
/// Returns how many of the portraits are of another fighter. All are, if the counts of players differ.
int new_faces(const Players& before, const Players& after);

}  // namespace smashpost::screen
