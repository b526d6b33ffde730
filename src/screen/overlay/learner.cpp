#include "screen/overlay/learner.h"

#include <bit>

#include "base/text.h"
#include "screen/overlay/broadcast.h"
#include "screen/overlay/finder.h"

namespace smashpost::screen {

OverlayLearner::OverlayLearner(bool any_game)
    : any_game_(any_game),
      broadcast_(std::make_unique<BroadcastFinder>()),
      other_game_(any_game ? std::make_unique<OverlayFinder>() : nullptr) {}

OverlayLearner::~OverlayLearner() = default;

const std::shared_ptr<const Overlay>& OverlayLearner::add(const FrameView& picture, double time, const GameHud& hud,
                                                          const Log& log) {
  constexpr double kShortestWait = 0.4;  // Seconds between the frames of a match that are looked at.
  if (any_game_ && !last_time_) log.info("-hud auto: nothing is masked but Smash's own HUD until the camera has moved");
  last_time_ = last_time_.value_or(time - 2 * kShortestWait);
  // The mask changes at 8, 16 and 32 pairs, and at the last.
  const auto learn = [&](auto& finder, const auto& feed) {
    const int before = finder->pairs();
    feed();
    const int pairs = finder->pairs();
    const bool is_last = pairs >= finder->kEnoughPairs;
    if (pairs == before || !(is_last || (pairs % 8 == 0 && std::has_single_bit(pairs / 8U)))) return;
    OverlayFinding finding = finder->find();
    log.write(any_game_ ? Level::kInfo : Level::kDebug,
              fmt::format("{}at {}: {}", any_game_ ? "-hud auto, " : "", clock_time(time), finding.verdict));
    overlay_ = std::move(finding.overlay);
    if (is_last) finder.reset();
  };
  if (!hud.empty() && !is_smash_) {
    is_smash_ = true;
    other_game_.reset();
    overlay_.reset();
  }
  if (other_game_) learn(other_game_, [&] { other_game_->add(picture, time); });
  if (broadcast_ && !hud.empty() && std::abs(time - *last_time_) >= kShortestWait) {
    last_time_ = time;
    learn(broadcast_, [&] { broadcast_->add(picture, [&] { return hud; }); });
  }
  return overlay_;
}

}  // namespace smashpost::screen
