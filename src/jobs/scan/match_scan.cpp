// Finds a recording's matches. It first looks at key frames alone, and then reads every frame only where two of those
// are far apart or show different things.

#include <map>

#include "jobs/scan/scan.h"
#include "screen/match_rules.h"

namespace smashpost::scan {
namespace {

using screen::ScreenKind;
using screen::ScreenSample;

class MatchScan {
 public:
  explicit MatchScan(const Source& source) : source_(source), scope_(source.executor), locator_(source.executor) {}

  ScreenSample sample_of(const FrameView& frame, double time) {
    const std::optional<Rectangle>& given = source_.planner.screen()->settings.game;
    const Rectangle inside = given.value_or(Rectangle()).inside(frame.format.size);
    const auto [game, hud] = locator_.look(
        frame, std::min(inside.size.width, inside.size.height) >= 4 ? std::optional(inside) : std::nullopt,
        screen::GameHudFinder::Wanted::kPlaces);
    const FrameView picture = frame.part(game);
    ScreenSample sample{time, ScreenKind::kMatch, screen::Thumbnail(picture), 0, hud.players()};
    if (hud.empty()) sample.kind = classifier_.kind_of(picture, sample.thumbnail);
    if (game.size != frame.format.size) sample.game = game;
    game_ = game;
    return sample;
  }

  Timeline run(double from, double until) {
    constexpr double kKeyFrameGap = 0.95;
    const auto reader = source_.open(from, until, kKeyFrameGap);
    start_ = from;
    length_ = reader->expected_seconds();
    // In a real evening's play the screens between two matches last far longer than this. A short file may be an edit.
    blind_ = length_ > 600 ? 5 : 1.1;
    if (!reader->can_skim()) {
      read_every_frame(*reader, 1);
    } else {
      while (const media::FramePtr frame = reader->next_frame()) {
        const double time = reader->source_seconds(*frame);
        if (!samples_.empty() && time < samples_.rbegin()->first + kKeyFrameGap / 2) continue;
        samples_[time] = {sample_of(source_.view_of(*frame), time)};
        report(time, 0, 0.5);
      }
    }
    end_ = std::max(std::min(reader->seconds_read(), until), end_);
    // The first round may find the first HUD, which makes more of the gaps matter.
    for (int round = 0; round < 2 && reader->can_skim(); ++round) read_gaps(reader->input().has_free_clock());
    std::vector<ScreenSample> ordered;
    for (const auto& [time, seen] : samples_) ordered.push_back(seen.sample);
    return screen::matches_from(ordered, end_);
  }

 private:
  struct Seen {
    ScreenSample sample;
    bool followed = false;  ///< Every frame from it to the next sample has been read.
  };

  void report(double time, double done, double share) const {
    if (length_ > 0) source_.advanced(done + share * std::clamp((time - start_) / length_, 0.0, 1.0));
  }

  /// The stretches between samples that may hide the start or the end of a match.
  [[nodiscard]] std::vector<std::pair<double, double>> gaps() const {
    const bool any_match = std::any_of(samples_.begin(), samples_.end(), [](const auto& entry) {
      return entry.second.sample.kind == ScreenKind::kMatch;
    });
    std::vector<std::pair<double, double>> found;
    for (auto own = samples_.begin(); own != samples_.end(); ++own) {
      const auto next = std::next(own);
      const bool last = next == samples_.end();
      const double until = last ? end_ : next->first;
      const ScreenKind kind = own->second.sample.kind;
      const ScreenKind next_kind = last ? ScreenKind::kUnsure : next->second.sample.kind;
      const bool settled = (kind == ScreenKind::kMatch && next_kind == kind) || (is_menu(kind) && is_menu(next_kind));
      if (own->second.followed || (until - own->first <= blind_ && (settled || !any_match))) continue;
      if (found.empty() || found.back().second != own->first) found.emplace_back(own->first, until);
      found.back().second = until;
    }
    return found;
  }

  /// Where a clock may jump, a seek cannot be trusted to keep the times, and so the file is read from the same start.
  void read_gaps(bool free_clock) {
    constexpr double kOverlap = 0.002;  // So that the samples at both ends are read again.
    std::vector<std::pair<double, double>> wanted = gaps();
    if (free_clock && !wanted.empty()) wanted = {{start_, wanted.back().second}};
    for (const auto& [from, until] : wanted) {
      if (source_.setup.stop.stop_requested()) return;
      try {
        read_every_frame(*source_.open(from - kOverlap, until + kOverlap), 0.5);
      } catch (const Error&) {
        continue;  // No frame there decodes. The job itself will warn of that.
      }
    }
  }

  /// Samples the frames at each cut, a few in each fade, and two a second elsewhere.
  void read_every_frame(media::VideoReader& reader, double share) {
    constexpr double kLongestWait = 0.5;
    constexpr float kJump = 0.06F;
    constexpr float kDrift = 0.15F;
    Seen* last = nullptr;
    screen::Thumbnail before;
    while (const media::FramePtr frame = reader.next_frame()) {
      const FrameView view = source_.view_of(*frame);
      const double time = reader.source_seconds(*frame);
      const screen::Thumbnail own(last != nullptr ? view.part(game_) : view);
      const float change = last != nullptr ? own.distance_to(before) : 0;
      before = own;
      end_ = std::max(end_, time + 1 / av_q2d(reader.rate()));
      auto known = samples_.lower_bound(time - kTimeSlack);
      const bool is_known = known != samples_.end() && known->first < time + kTimeSlack;
      if (!is_known && last != nullptr && time - last->sample.time < kLongestWait && change < kJump &&
          own.distance_to(last->sample.thumbnail) < kDrift)
        continue;
      ScreenSample sample = sample_of(view, time);
      sample.change = last != nullptr || !is_known ? change : known->second.sample.change;
      before = sample.thumbnail;
      if (last != nullptr) last->followed = true;
      last = is_known ? &known->second : &samples_[time];
      last->sample = sample;
      report(time, 1 - share, share);
    }
    if (last == &samples_.rbegin()->second) last->followed = true;
  }

  const Source& source_;
  Executor::Scope scope_;
  screen::GameLocator locator_;
  screen::ScreenClassifier classifier_;
  Rectangle game_;  ///< In the last sample.
  std::map<double, Seen> samples_;
  double start_ = 0;
  double length_ = 0;
  double end_ = 0;
  double blind_ = 0;  ///< The most seconds that may pass unseen between two samples that agree.
};

}  // namespace

Timeline find_matches(const Source& source, double from, double until) { return MatchScan(source).run(from, until); }

Timeline find_match_in_still(const Source& source, const AVFrame& still) {
  const ScreenSample only = MatchScan(source).sample_of(source.view_of(still), 0);
  return screen::matches_from({&only, 1}, 1);
}

}  // namespace smashpost::scan
