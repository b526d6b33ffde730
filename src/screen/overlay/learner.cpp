#include "screen/overlay/learner.h"

#include <bit>
#include <utility>

#include "base/text.h"

namespace smashpost::screen {

const std::shared_ptr<const Overlay>& OverlayLearner::add(const FrameView& picture, double time, const GameHud& hud,
                                                          const Log& log) {
  if (!finder_) return overlay_;
  if (!std::exchange(started_, true))
    log.info("-hud auto: nothing is masked but Smash's own HUD until the camera has moved");
  const int before = finder_->pairs();
  finder_->add(picture, time, [&] { return hud; });
  // The mask changes at 6, 12, 24 and 48 pairs.
  const auto pairs = static_cast<unsigned>(finder_->pairs());
  if (finder_->pairs() == before || pairs % 6 != 0 || !std::has_single_bit(pairs / 6)) return overlay_;
  OverlayFinder::Finding finding = finder_->find();
  log.info("-hud auto, at {}: {}", clock_time(time), finding.verdict);
  if (pairs == OverlayFinder::kEnoughPairs) finder_.reset();
  return overlay_ = std::move(finding.overlay);
}

}  // namespace smashpost::screen
