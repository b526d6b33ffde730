#include "screen/match_rules.h"

#include <cmath>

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
  MatchRules(std::span<const ScreenSample> samples, double end) : samples_(samples), end_(end) {}

  [[nodiscard]] Timeline timeline() const {
    Timeline found;
    std::vector<Run> taken;
    const std::vector<Run> cores = runs_with_hud();
    for (auto core = cores.begin(); core != cores.end(); ++core) {
      const Run run{start_of(core->first, taken.empty() ? 0 : taken.back().end),
                    end_of(core->end, core + 1 == cores.end() ? count() : core[1].first)};
      if (seconds_in(run) < kShortestMatch && run.end - run.first < count()) continue;
      taken.push_back(run);
      found.matches.push_back(match_in(run));
    }
    // Without a match, nothing shows that this is Smash at all.
    for (size_t i = 0; i <= taken.size() && !taken.empty(); ++i)
      add_scenes({i == 0 ? 0 : taken[i - 1].end, i == taken.size() ? count() : taken[i].first}, found.scenes);
    return found;
  }

 private:
  [[nodiscard]] int count() const { return static_cast<int>(samples_.size()); }
  [[nodiscard]] ScreenKind kind(int i) const { return samples_[i].kind; }
  [[nodiscard]] double time(int i) const { return i < count() ? samples_[i].time : end_; }
  [[nodiscard]] double seconds_in(Run run) const { return time(run.end) - time(run.first); }
  [[nodiscard]] bool is_outside_play(int i) const { return kind(i) >= ScreenKind::kBlank; }

  /// Whether what lies between two sights of the HUD ends a match. A pause, a finish zoom and a Final Smash do not,
  /// though moments of them can look like a menu.
  [[nodiscard]] bool ends_match(Run gap) const {
    constexpr float kCalm = 0.05F;
    double outside = 0;
    double calm = 0;
    double victory = 0;
    for (int i = gap.first; i < gap.end; ++i) {
      if (kind(i) == ScreenKind::kScene) continue;
      const double seconds = seconds_in({i, i + 1});
      const auto is_like = [&](int other) {
        return samples_[i].thumbnail.distance_to(samples_[other].thumbnail) < kCalm;
      };
      outside += is_outside_play(i) ? seconds : 0;
      calm += is_like(i - 1) || is_like(i + 1) ? seconds : 0;
      victory += kind(i) == ScreenKind::kVictory || kind(i) == ScreenKind::kBlank ? seconds : 0;
    }
    const double length = seconds_in(gap);
    // A pause has menus of its own, but begins and ends on the scene.
    const bool paused = kind(gap.first) == ScreenKind::kScene && kind(gap.end - 1) == ScreenKind::kScene;
    if (length > kLongestCutscene) return outside > (paused ? length / 2 : 1.5) || victory > 1.5;
    return length > 0.4 && outside > 0 && (calm > length / 2 || (outside > 0.9 * length && length > 0.9));
  }

  /// Each from the first sight of the HUD in a match to the last.
  [[nodiscard]] std::vector<Run> runs_with_hud() const {
    std::vector<Run> runs;
    for (int i = 0; i < count(); ++i) {
      if (kind(i) != ScreenKind::kMatch) continue;
      if (runs.empty() || ends_match({runs.back().end, i})) runs.push_back({i, i});
      runs.back().end = i + 1;
    }
    return runs;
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
      if (most) balance += seconds_in({next, next + 1}) * (kind(next) == ScreenKind::kScene ? 1 : -1);
    }
  }

  /// Where play that shows at sample `inside` begins. That is not before `limit`.
  [[nodiscard]] int start_of(int inside, int limit) const {
    const int screen = next_screen(inside - 1, -1, limit - 1);
    if (screen < limit) return outermost_cut(inside, -1, limit);
    int scene = screen + 1;
    while (kind(scene) > ScreenKind::kScene) ++scene;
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
    while (kind(scene) > ScreenKind::kScene) --scene;
    return outermost_cut(after, 1, sharpest_cut(scene + 1, screen, screen));
  }

  /// Adds the play with a hidden HUD that lies between two matches.
  void add_scenes(Run between, std::vector<Match>& scenes) const {
    for (int i = between.first, limit = i; i < between.end; ++i) {
      if (kind(i) != ScreenKind::kScene) continue;
      const int screen = next_screen(i, 1, between.end);
      const Run run{start_of(i, limit), end_of(i + 1, between.end)};
      double sure = 0;
      for (int k = run.first; k < run.end; ++k) sure += kind(k) == ScreenKind::kScene ? seconds_in({k, k + 1}) : 0;
      if (sure >= kShortestScene && sure > seconds_in(run) / 2 && !is_victory_pose(run.first, screen))
        scenes.push_back(match_in(run));
      limit = run.end;
      i = run.end - 1;
    }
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
    match.players = median([](const ScreenSample& one) { return one.players; })->players;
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
};

}  // namespace

Timeline matches_from(std::span<const ScreenSample> samples, double end) { return MatchRules(samples, end).timeline(); }

}  // namespace smashpost::screen
