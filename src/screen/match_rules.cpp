#include "screen/match_rules.h"

#include <cmath>
#include "screen/restarts.h"

namespace smashpost::screen {
namespace {

/// No Final Smash and no victory pose lasts longer, in seconds.
constexpr double kLongestCutscene = 12;
constexpr double kShortestMatch = 0.2;
constexpr double kShortestScene = 1;

/// The samples from `first` up to `end`.
struct Run {
  int first;
  int end;
};

class MatchRules {
 public:
  MatchRules(std::span<const ScreenSample> samples, double end) : samples_(samples), end_(end) {
    for (int i = 0; i < count(); ++i) {
      if (kind(i) == ScreenKind::kMatch) with_hud_.push_back(i);
    }
    for (int i = 0; i < count(); ++i) familiar_.push_back(looks_like_nearby_play(i));
    for (int i = 0; i < count(); ++i) outside_play_.push_back(kind(i) >= ScreenKind::kBlank || is_camera(i));
  }

  [[nodiscard]] Reading reading(bool is_smash) const {
    Reading found;
    std::vector<Run> taken;
    const std::vector<Run> cores = runs_with_hud();
    for (auto core = cores.begin(); core != cores.end(); ++core) {
      const Run run{start_of(core->first, taken.empty() ? 0 : taken.back().end),
                    end_of(core->end, core + 1 == cores.end() ? count() : core[1].first)};
      if (seconds_in(run) < kShortestMatch && run.end - run.first < count()) continue;
      taken.push_back(run);
      found.timeline.matches.push_back(match_in(run));
    }
    if (taken.empty()) return reading_without_matches(is_smash);
    for (size_t i = 0; i <= taken.size(); ++i)
      add_scenes({i == 0 ? 0 : taken[i - 1].end, i == taken.size() ? count() : taken[i].first}, found);
    return found;
  }

 private:
  [[nodiscard]] int count() const { return static_cast<int>(samples_.size()); }
  [[nodiscard]] ScreenKind kind(int i) const { return samples_[i].kind; }
  [[nodiscard]] double time(int i) const { return i < count() ? samples_[i].time : end_; }
  [[nodiscard]] double seconds_in(Run run) const { return time(run.end) - time(run.first); }
  [[nodiscard]] bool is_outside_play(int i) const { return outside_play_[i]; }
  /// Says whether there is evidence that a sample with no HUD is of a match beside it.
  [[nodiscard]] bool is_scene_of_match(int i) const { return kind(i) == ScreenKind::kScene && familiar_[i]; }

  /// Says whether a sample has the colours of one of the sights of the HUD that are nearest to it.
  [[nodiscard]] bool looks_like_nearby_play(int i) const {
    if (kind(i) == ScreenKind::kMatch || kind(i) >= ScreenKind::kBlank) return kind(i) == ScreenKind::kMatch;
    const auto next = std::ranges::lower_bound(with_hud_, i) - with_hud_.begin();
    // The very nearest may be the flash of a KO.
    return std::ranges::any_of(std::array{-1, 0, -2, 1, -4, 3, -8, 7, -16, 15, -32, 31}, [&](int away) {
      return next + away >= 0 && next + away < std::ssize(with_hud_) &&
             samples_[i].thumbnail.has_colours_of(samples_[with_hud_[next + away]].thumbnail);
    });
  }

  /// Says whether the picture stays much the same for a second before a sample, or for a second after it.
  [[nodiscard]] bool is_calm(int i) const {
    constexpr double kWhile = 0.9;
    for (const int step : {-1, 1}) {
      for (int other = i + step; other >= 0 && other < count(); other += step) {
        if (samples_[i].thumbnail.distance_to(samples_[other].thumbnail) >= Thumbnail::kCalm) break;
        if (std::abs(time(other) - time(i)) >= kWhile) return true;
      }
    }
    return false;
  }

  /// Says whether a sample that passes for a scene is a camera shot all the same. What hides the HUD in a match either
  /// has the stage's colours, as a pause does, or is over soon and never still, as a Final Smash is.
  [[nodiscard]] bool is_camera(int i) const {
    if (familiar_[i] || with_hud_.empty()) return false;
    const auto next = std::ranges::lower_bound(with_hud_, i);
    const double from = next == with_hud_.begin() ? time(0) : time(next[-1] + 1);
    return time(next == with_hud_.end() ? count() : *next) - from > kLongestCutscene || is_calm(i);
  }

  /// Whether what lies between two sights of the HUD ends a match. A pause, a finish zoom and a Final Smash do not,
  /// though moments of them can look like a menu.
  [[nodiscard]] bool ends_match(Run gap) const {
    if (gap.first == gap.end) return false;
    double outside = 0;
    double calm = 0;
    double victory = 0;
    for (int i = gap.first; i < gap.end; ++i) {
      if (kind(i) == ScreenKind::kScene && !is_outside_play(i)) continue;
      const double seconds = seconds_in({i, i + 1});
      const auto is_like = [&](int other) {
        return samples_[i].thumbnail.distance_to(samples_[other].thumbnail) < Thumbnail::kCalm;
      };
      outside += is_outside_play(i) ? seconds : 0;
      calm += is_like(i - 1) || is_like(i + 1) ? seconds : 0;
      victory += kind(i) == ScreenKind::kVictory || kind(i) == ScreenKind::kBlank ? seconds : 0;
    }
    const double length = seconds_in(gap);
    // A pause has menus of its own, but begins and ends on the scene.
    const bool paused = is_scene_of_match(gap.first) && is_scene_of_match(gap.end - 1);
    if (length > kLongestCutscene) return outside > (paused ? length / 2 : 1.5) || victory > 1.5;
    return length > 0.4 && outside > 0 && (calm > length / 2 || (outside > 0.9 * length && length > 0.9));
  }

  /// Each from the first sight of the HUD in a match to the last.
  [[nodiscard]] std::vector<Run> runs_with_hud() const {
    std::vector<Run> runs;
    for (const int i : with_hud_) {
      if (runs.empty() || ends_match({runs.back().end, i})) runs.push_back({i, i});
      runs.back().end = i + 1;
    }
    std::vector<Run> matches;
    for (const Run run : runs) {
      matches.push_back(run);
      for (const int restart : restarts_in(samples_.subspan(run.first, run.end - run.first))) {
        matches.back().end = run.first + restart;
        matches.push_back({run.first + restart, run.end});
      }
    }
    return matches;
  }

  /// The first sample from `from` on, in the direction `step`, that begins a screen which is not play and which lasts.
  /// It is `limit` if there is none before that.
  [[nodiscard]] int next_screen(int from, int step, int limit) const {
    constexpr double kLasting = 0.3;
    for (int i = from; i != limit; i += step) {
      int last = i;
      while (last != limit && is_outside_play(last)) last += step;
      const Run run = step > 0 ? Run{i, last} : Run{last + 1, i + 1};
      if (last != i && (last == limit || seconds_in(run) >= kLasting)) return i;
    }
    return limit;
  }

  /// The sample from `first` to `last` that differs most from the frame before it. A tie goes to `usual`.
  [[nodiscard]] int sharpest_cut(int first, int last, int usual) const {
    int best = usual;
    for (int i = first; i <= last; ++i) best = samples_[i].change > samples_[best].change ? i : best;
    return best;
  }

  /// Of the cuts from `inner` outwards in the direction `step`, and then `outer`, the one up to which the samples look
  /// most like a scene. What comes before the first cut is of one shot with the play, however it looks.
  [[nodiscard]] int outermost_cut(int inner, int step, int outer) const {
    constexpr double kLongestZoom = 3;
    const bool is_cut_short = (outer == 0 || outer == count()) && std::abs(time(outer) - time(inner)) < kLongestZoom;
    int best = outer;
    std::optional<double> most;
    double balance = 0;
    for (int edge = inner;; edge += step) {
      if ((edge == outer || samples_[edge].change > Thumbnail::kCut) && (!most || balance > *most)) {
        best = edge;
        most = balance;
      }
      if (edge == outer) return best;
      const int next = step > 0 ? edge : edge - 1;
      // A recording that stops in a finish zoom has no later HUD to show that it is one.
      const bool is_play = is_scene_of_match(next) || (is_cut_short && kind(next) == ScreenKind::kScene);
      if (most) balance += seconds_in({next, next + 1}) * (is_play ? 1 : -1);
    }
  }

  /// Where play that shows at sample `inside` begins. That is not before `limit`.
  [[nodiscard]] int start_of(int inside, int limit) const {
    const int screen = next_screen(inside - 1, -1, limit - 1);
    if (screen < limit) return outermost_cut(inside, -1, limit);
    int scene = screen + 1;
    while (kind(scene) > ScreenKind::kScene || is_outside_play(scene)) ++scene;
    return outermost_cut(inside, -1, sharpest_cut(screen + 1, scene, screen + 1));
  }

  /// Whether a victory screen begins at sample `screen` so soon after `from` that all between may be the winner's
  /// pose.
  [[nodiscard]] bool is_victory_pose(int from, int screen) const {
    return screen < count() && kind(screen) == ScreenKind::kVictory && seconds_in({from, screen}) < kLongestCutscene;
  }

  /// Where play ends that shows just before sample `after`. That is not past `limit`.
  [[nodiscard]] int end_of(int after, int limit) const {
    const int screen = next_screen(after, 1, limit);
    if (screen == limit) return outermost_cut(after, 1, limit);
    for (int i = after; i < screen && is_victory_pose(after, screen); ++i) {
      if (samples_[i].change > Thumbnail::kCut) return i;
    }
    int scene = screen - 1;
    while (kind(scene) > ScreenKind::kScene || is_outside_play(scene)) --scene;
    return outermost_cut(after, 1, sharpest_cut(scene + 1, screen, screen));
  }

  /// Returns each longest run of samples within `among` that `wanted` holds for.
  template <typename Wanted>
  [[nodiscard]] std::vector<Run> runs_of(Run among, Wanted wanted) const {
    std::vector<Run> runs;
    for (int i = among.first; i < among.end; ++i) {
      if (!wanted(kind(i))) continue;
      if (runs.empty() || runs.back().end != i) runs.push_back({i, i});
      runs.back().end = i + 1;
    }
    return runs;
  }

  /// Adds the play with a hidden HUD that lies between two matches.
  void add_scenes(Run between, Reading& found) const {
    for (const Run run : runs_of(between, [](ScreenKind own) { return own < ScreenKind::kBlank; })) {
      double sure = 0;
      double familiar = 0;
      for (int i = run.first; i < run.end; ++i) {
        sure += kind(i) == ScreenKind::kScene ? seconds_in({i, i + 1}) : 0;
        familiar += is_scene_of_match(i) ? seconds_in({i, i + 1}) : 0;
      }
      if (sure < kShortestScene || sure <= seconds_in(run) / 2 || is_victory_pose(run.first, run.end)) continue;
      (familiar > seconds_in(run) / 2 ? found.timeline.scenes : found.doubtful_scenes).push_back(match_in(run));
    }
  }

  /// With no HUD anywhere, only the game's own menus show that this is Smash at all.
  [[nodiscard]] Reading reading_without_matches(bool is_smash) const {
    Reading found;
    const Run all{0, count()};
    std::vector<Run> menus = runs_of(all, is_menu);
    double shown = 0;
    for (const Run run : menus) shown += seconds_in(run);
    if (count() > 0 && (is_smash || shown > seconds_in(all) / 2)) {
      found.timeline.menus.push_back(match_in(all));
      add_scenes(all, found);
      return found;
    }
    // This may be another game, with a screen that is like one of Smash's. So all but the menus is graded.
    std::erase_if(menus, [&](Run run) { return seconds_in(run) < kShortestScene; });
    int first = 0;
    for (const Run run : menus) {
      found.timeline.menus.push_back(match_in(run));
      if (first < run.first) found.timeline.scenes.push_back(match_in({first, run.first}));
      first = run.end;
    }
    if (!menus.empty() && first < count()) found.timeline.scenes.push_back(match_in({first, count()}));
    return found;
  }

  [[nodiscard]] Match match_in(Run run) const {
    // To the millisecond, and so that each frame stays on its own side.
    const auto rounded = [](double seconds) { return std::max(std::floor(seconds * 1000 + 1e-3), 0.0) / 1000; };
    Match match{run.first == 0 && time(0) < 0.5 ? 0 : rounded(time(run.first)), rounded(time(run.end))};
    std::vector<const ScreenSample*> with_hud;
    for (const ScreenSample& sample : samples_.subspan(run.first, run.end - run.first)) {
      if (sample.kind == ScreenKind::kMatch) with_hud.push_back(&sample);
    }
    if (with_hud.empty()) return match;
    const auto median = [&](auto value_of) {
      const auto middle = with_hud.begin() + std::ssize(with_hud) / 2;
      std::nth_element(with_hud.begin(), middle, with_hud.end(),
                       [&](auto* a, auto* b) { return value_of(*a) < value_of(*b); });
      return *middle;
    };
    match.players =
        static_cast<int>(median([](const ScreenSample& one) { return one.players.size(); })->players.size());
    const auto game = median([](const ScreenSample& one) {
                        return one.game ? one.game->size.width * one.game->size.height : 0;
                      })->game;
    // Where the layout changes within the match, it is left to be found frame by frame.
    const auto agrees = [&](const ScreenSample* one) {
      return game && one->game &&
             std::abs(one->game->x - game->x) + std::abs(one->game->size.width - game->size.width) <
                 game->size.width / 25;
    };
    if (std::count_if(with_hud.begin(), with_hud.end(), agrees) * 10 >= std::ssize(with_hud) * 9) match.game = game;
    return match;
  }

  std::span<const ScreenSample> samples_;
  double end_;
  std::vector<int> with_hud_;
  std::vector<bool> familiar_;  ///< For each sample, this says whether it has the colours of the play near it.
  std::vector<bool> outside_play_;
};

}  // namespace

Reading matches_from(std::span<const ScreenSample> samples, double end, bool is_smash) {
  return MatchRules(samples, end).reading(is_smash);
}

}  // namespace smashpost::screen
