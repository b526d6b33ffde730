#pragma once

#include "screen/game_hud.h"

namespace smashpost::screen {

/// How bright some of a piece's solid pixels were when it was cut out. Those do not change with the scene behind it, so
/// they show at little cost whether a panel is as it was, and where a tag has gone.
class Imprint {
 public:
  struct Shift {
    int x = 0;
    int y = 0;
    bool is_sure = false;  ///< It looks there as it did, so its mask still fits.
  };

  Imprint() = default;
  Imprint(const FrameView& picture, const Piece& piece);

  /// Says whether the piece in `box` looks as it did.
  [[nodiscard]] bool is_unchanged(const FrameView& picture, const Rectangle& box) const;
  /// Returns the move from `box` to the place near it that looks most like the piece.
  [[nodiscard]] Shift search(const FrameView& picture, const Rectangle& box) const;

 private:
  struct Spot {
    int16_t x;  ///< From the box's corner.
    int16_t y;
    int16_t brightness;
  };

  std::vector<Spot> spots_;
};

}  // namespace smashpost::screen
