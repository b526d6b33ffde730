#pragma once

#include <functional>
#include <memory>
#include <string>

#include "screen/game_hud.h"
#include "screen/overlay/overlay.h"

namespace smashpost::screen {

/// Finds the overlay that stays put while the scene moves.
///
/// Only pairs of frames between which the scene has changed count as evidence, since a still camera leaves the
/// background as steady as the HUD. Smash's own HUD comes and goes, so it is left out, to be found in each frame.
class OverlayFinder {
 public:
  struct Finding {
    std::shared_ptr<const Overlay> overlay;  ///< At the frame's size, up to 1080p. Null when it is unsure.
    std::string verdict;                     ///< For the user.
  };

  /// More pairs than this change nothing.
  static constexpr int kEnoughPairs = 48;

  OverlayFinder();
  ~OverlayFinder();

  /// Frames come in order, `time` in seconds, and may skip ahead. `hud` gives Smash's own HUD in the picture, and is
  /// called only for the frames that count.
  void add(const FrameView& picture, double time, const std::function<GameHud()>& hud);
  /// The pairs of frames that have counted.
  [[nodiscard]] int pairs() const;
  [[nodiscard]] Finding find() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::screen
