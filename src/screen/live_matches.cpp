#include "screen/live_matches.h"

#include "screen/restarts.h"

namespace smashpost::screen {

bool LiveMatches::is_graded(const FrameView& picture, const GameHud& hud, double time) {
  constexpr double kPatience = 0.25;  // Seconds for which the frames must disagree, where there is no cut.
  if (!is_readable(picture.format.size)) return true;
  const Thumbnail thumbnail(picture);
  const double step = time - std::exchange(last_time_, time);
  const bool cut = step <= 0 || step > kPatience || thumbnail.distance_to(last_picture_) > Thumbnail::kCut;
  last_picture_ = thumbnail;
  if (step <= 0 || thumbnail.distance_to(calm_picture_) > Thumbnail::kCalm) {
    calm_picture_ = thumbnail;
    calm_since_ = time;
  }
  if (!hud.empty()) note_play(picture, hud, time);
  const bool contrary = (hud.empty() ? judge(picture, thumbnail, time) : true) == !graded_;
  contrary_since_ = contrary ? std::optional(contrary_since_.value_or(time)) : std::nullopt;
  if (contrary && (!hud.empty() || cut || time - *contrary_since_ >= kPatience)) {
    graded_ = !graded_;
    contrary_since_.reset();
  }
  if (graded_) last_graded_ = time;
  return graded_;
}

void LiveMatches::note_play(const FrameView& picture, const GameHud& hud, double time) {
  constexpr size_t kKept = 6;
  constexpr double kLongestBreak = 2;  // After more seconds of other screens than this, play is a new match.
  last_hud_ = time;
  if (play_.empty() || (!graded_ && std::abs(time - last_graded_) > kLongestBreak)) {
    play_.clear();
    ++count_;
  }
  if (!play_.empty() && std::abs(time - play_.back().time) < 0.75) return;
  play_.push_back({time, ScreenKind::kMatch, last_picture_, 0, read_players(picture, hud)});
  if (play_.size() > kKept) play_.pop_front();
  const std::vector<int> restarts = restarts_in(std::vector(play_.begin(), play_.end()));
  if (restarts.empty()) return;
  play_.erase(play_.begin(), play_.begin() + restarts.back());
  ++count_;
}

std::optional<bool> LiveMatches::judge(const FrameView& picture, const Thumbnail& thumbnail, double time) {
  constexpr double kLongestCutscene = 12;
  const ScreenKind kind = classifier_.kind_of(picture, thumbnail);
  if (play_.empty()) return kind == ScreenKind::kBlank ? std::nullopt : std::optional(!is_menu(kind));
  if (kind >= ScreenKind::kBlank) return false;
  const auto is_like = [&](const ScreenSample& play) { return thumbnail.has_colours_of(play.thumbnail); };
  if (std::ranges::any_of(play_, is_like)) return kind == ScreenKind::kScene ? std::optional(true) : std::nullopt;
  // A finish zoom or a Final Smash is over soon and is never still. A camera shot is neither.
  if (time - calm_since_ > 1 || std::abs(time - last_hud_) > kLongestCutscene) return false;
  return std::nullopt;
}

}  // namespace smashpost::screen
