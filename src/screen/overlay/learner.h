#pragma once

#include <optional>
#include "base/log.h"
#include "screen/game_hud.h"
#include "screen/overlay/overlay.h"

namespace smashpost::screen {

class BroadcastFinder;
class OverlayFinder;

/// Learns what stays put as the frames come, for a host that cannot read ahead.
class OverlayLearner {
 public:
  /// With `any_game`, it also learns the HUD of a game that is not Smash, and tells the user how it gets on.
  explicit OverlayLearner(bool any_game);
  ~OverlayLearner();

  /// Returns the overlay so far, which may be null. It changes a few times in the first seconds, and then never again.
  const std::shared_ptr<const Overlay>& add(const FrameView& picture, double time, const GameHud& hud, const Log& log);

 private:
  bool any_game_;
  bool is_smash_ = false;
  std::unique_ptr<BroadcastFinder> broadcast_;  ///< Each finder goes once it has had enough.
  std::unique_ptr<OverlayFinder> other_game_;
  std::shared_ptr<const Overlay> overlay_;
  std::optional<double> last_time_;
};

}  // namespace smashpost::screen
