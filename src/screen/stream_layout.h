#pragma once

#include <optional>

#include "screen/game_hud.h"

namespace smashpost::screen {

/// Finds the game's picture inside a stream's layout, from frames in which the HUD has been found.
///
/// The HUD's place and size say roughly where the picture's four edges are. Each is then taken to the straight line
/// near there across which the colour changes in the most frames. So it does not matter whether the layout moves.
class StreamLayout {
 public:
  /// More frames than this change nothing.
  static constexpr int kEnoughFrames = 16;

  /// `hud` was found in `area` of the frame. A HUD that is somewhere else than before starts it afresh.
  void add(const FrameView& frame, const GameHud& hud, const Rectangle& area);
  [[nodiscard]] int frames() const { return frames_; }
  /// Empty when the game fills the frame, or when no edge shows where the HUD says that one should be.
  [[nodiscard]] std::optional<Rectangle> game() const;

 private:
  /// One of the picture's sides: left, top, right or bottom.
  struct Edge {
    float expected = 0;
    float doubt = 0;           ///< How far from there it may be, in pixels.
    int first = 0;             ///< The line that `steps` starts at.
    std::vector<float> steps;  ///< For each line, how much it differs from the one before, summed over the frames.
  };

  void measure(const FrameView& frame, int side);

  Size size_;
  std::array<Edge, 4> edges_;
  int frames_ = 0;
};

}  // namespace smashpost::screen
