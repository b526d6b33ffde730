#pragma once

#include <memory>
#include <string>

#include "frame/frame.h"

namespace smashpost::screen {

/// Finds the overlay that stays put while the scene moves.
///
/// Only pairs of frames between which the scene has changed count as evidence, since a still camera leaves the
/// background as steady as the HUD.
class OverlayFinder {
 public:
  struct Finding {
    Mask mask;            ///< At the frame's size, up to 1080p. Empty when it is unsure.
    std::string verdict;  ///< For the user.
  };

  /// More pairs than this change nothing.
  static constexpr int kEnoughPairs = 48;

  OverlayFinder();
  ~OverlayFinder();

  /// Frames come in order, `time` in seconds, and may skip ahead.
  void add(const Frame& picture, double time);
  /// The pairs of frames that have counted.
  [[nodiscard]] int pairs() const;
  [[nodiscard]] Finding find() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace smashpost::screen
