#pragma once

#include <memory>

#include "screen/overlay/overlay.h"

namespace smashpost::screen {

/// Finds the HUD of a game other than Smash, which is what stays put while the scene moves.
///
/// Only pairs of frames between which the scene has changed count as evidence, since a still camera leaves the
/// background as steady as the HUD.
class OverlayFinder {
 public:
  /// More pairs than this change nothing.
  static constexpr int kEnoughPairs = 48;

  OverlayFinder();
  ~OverlayFinder();

  /// Frames come in order, `time` in seconds, and may skip ahead.
  void add(const FrameView& picture, double time);
  /// The pairs of frames that have counted.
  [[nodiscard]] int pairs() const;
  [[nodiscard]] OverlayFinding find() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::screen
