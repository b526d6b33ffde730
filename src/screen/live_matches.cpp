#include "screen/live_matches.h"

namespace smashpost::screen {

bool LiveMatches::is_graded(const FrameView& picture, bool has_hud, double time) {
  constexpr double kPatience = 0.25;  // Seconds for which the frames must disagree, where there is no cut.
  if (has_hud && !classifier_) classifier_.emplace();
  if (!classifier_) return true;
  const Thumbnail thumbnail(picture);
  const double step = time - std::exchange(last_time_, time);
  const bool cut = step <= 0 || step > kPatience || thumbnail.distance_to(last_picture_) > Thumbnail::kCut;
  last_picture_ = thumbnail;
  const ScreenKind kind = has_hud ? ScreenKind::kMatch : classifier_->kind_of(picture, thumbnail);
  const bool contrary = graded_ ? kind >= ScreenKind::kBlank : kind <= ScreenKind::kScene;
  contrary_since_ = contrary ? std::optional(contrary_since_.value_or(time)) : std::nullopt;
  if (contrary && (has_hud || cut || time - *contrary_since_ >= kPatience)) {
    graded_ = !graded_;
    contrary_since_.reset();
  }
  if (graded_) last_graded_ = time;
  return graded_;
}

}  // namespace smashpost::screen
