// Finds a recording's matches. It first looks at key frames alone, and then reads every frame only where two of those
// are far apart or show different things.

#include <map>

#include "jobs/scan/scan.h"
#include "screen/match_rules.h"

namespace smashpost::scan {
namespace {

using screen::ScreenKind;
using screen::ScreenSample;

/// Key frames that are closer than this many seconds are passed over.
constexpr double kKeyFrameGap = 0.7;

/// A read that starts this many seconds after a key frame still gives that frame. One that starts at its rounded time
/// may have to decode from the key frame before.
constexpr double kPastKeyFrame = 0.0002;

class MatchScan {
 public:
  explicit MatchScan(const Source& source) : source_(source), scope_(source.executor), locator_(source.executor) {}

  ScreenSample sample_of(const FrameView& frame, double time) {
    const auto [game, hud] =
        locator_.look(frame, source_.game_in({}, frame.format.size), screen::GameHudFinder::Wanted::kPanels);
    const FrameView picture = frame.part(game);
    ScreenSample sample{time, ScreenKind::kMatch, screen::Thumbnail(picture), 0, screen::read_players(picture, hud)};
    if (hud.empty()) sample.kind = classifier_.kind_of(picture, sample.thumbnail);
    if (game.size != frame.format.size) sample.game = game;
    game_ = game;
    return sample;
  }

  Timeline run(double from, double until) {
    const auto reader = source_.open(from, until, kKeyFrameGap);
    start_ = from;
    length_ = reader->expected_seconds();
    // In a real evening's play the screens between two matches last far longer than this. A short file may be an edit.
    blind_ = length_ > 600 ? 5 : 1.1;
    if (!reader->can_skim()) {
      read_every_frame(*reader, 1);
    } else {
      while (const media::FramePtr frame = reader->next_frame()) {
        const double time = reader->recorded_seconds(*frame);
        if (!samples_.empty() && time < samples_.rbegin()->first + kKeyFrameGap / 2) continue;
        samples_[time] = {sample_of(source_.view_of(*frame), time)};
        report(time, 0, 0.5);
      }
    }
    end_ = std::max(std::min(reader->seconds_read(), until), end_);
    if (reader->can_skim() && !reader->input().has_free_clock()) glance_between_key_frames();
    // The first round may find the first HUD, which makes more of the gaps matter.
    for (int round = 0; round < 2 && reader->can_skim(); ++round) read_gaps(reader->input().has_free_clock());
    const bool is_part = from > 0 || until <= end_;
    screen::Reading found = reading(is_part && !has_match() && reader->can_skim() && has_hud_elsewhere());
    std::vector<Match>& scenes = found.timeline.scenes;
    for (Match& scene : found.doubtful_scenes) {
      scene.stage = recognise_stage(source_, scene);
      if (!scene.stage.empty()) scenes.push_back(scene);
    }
    std::ranges::sort(scenes, {}, &Match::start);
    return found.timeline;
  }

 private:
  struct Seen {
    ScreenSample sample;
    bool followed = false;  ///< Every frame from it to the next sample has been read.
  };

  void report(double time, double done, double share) const {
    if (length_ > 0) source_.advanced(done + share * std::clamp((time - start_) / length_, 0.0, 1.0));
  }

  [[nodiscard]] screen::Reading reading(bool is_smash = false) const {
    std::vector<ScreenSample> ordered;
    ordered.reserve(samples_.size());
    for (const auto& [time, seen] : samples_) ordered.push_back(seen.sample);
    return screen::matches_from(ordered, end_, is_smash);
  }

  [[nodiscard]] bool has_match() const {
    return std::ranges::any_of(samples_,
                               [](const auto& entry) { return entry.second.sample.kind == ScreenKind::kMatch; });
  }

  /// Says whether any of a few frames from the rest of the recording has the HUD. A trim may lie between two matches.
  bool has_hud_elsewhere() {
    constexpr int kProbes = 24;
    constexpr double kShortestGap = 4;
    const double length = source_.open(0, kToTheEnd, kShortestGap)->expected_seconds();
    const double gap = std::max(length / kProbes, kShortestGap);
    for (int i = 0; (i + 0.5) * gap < length && !source_.setup.stop.stop_requested(); ++i) {
      const double time = (i + 0.5) * gap;
      if (time >= start_ && time <= end_) continue;
      try {
        const media::FramePtr frame = source_.open(time, kToTheEnd, gap)->next_frame();
        if (frame && sample_of(source_.view_of(*frame), time).kind == ScreenKind::kMatch) return true;
      } catch (const Error&) {
        continue;  // A file that is cut short lacks its later part.
      }
    }
    return false;
  }

  /// The stretches between samples that may hide the start or the end of a match.
  [[nodiscard]] std::vector<std::pair<double, double>> gaps() const {
    const Timeline so_far = reading().timeline;
    std::vector<std::pair<double, double>> found;
    for (auto own = samples_.begin(); own != samples_.end(); ++own) {
      const auto next = std::next(own);
      const bool last = next == samples_.end();
      const double until = last ? end_ : next->first;
      const ScreenKind kind = own->second.sample.kind;
      const ScreenKind next_kind = last ? ScreenKind::kUnsure : next->second.sample.kind;
      const bool in_one_match =
          kind == ScreenKind::kMatch && next_kind == kind && so_far.at(own->first) == so_far.at(until);
      const bool settled = in_one_match || (kind >= ScreenKind::kOther && next_kind >= ScreenKind::kOther);
      if (own->second.followed || (until - own->first <= blind_ && (settled || so_far.empty()))) continue;
      if (found.empty() || found.back().second != own->first) found.emplace_back(own->first, until);
      found.back().second = until;
    }
    return found;
  }

  /// Looks roughly into the long gaps between samples of one match. They seldom hide anything, so that is mostly
  /// enough.
  void glance_between_key_frames() {
    std::vector<std::pair<double, double>> wanted;
    for (auto own = samples_.begin(); own != samples_.end() && std::next(own) != samples_.end(); ++own) {
      const auto& [until, next] = *std::next(own);
      if (until - own->first <= blind_ || own->second.sample.kind != ScreenKind::kMatch ||
          next.sample.kind != ScreenKind::kMatch)
        continue;
      if (wanted.empty() || wanted.back().second != own->first) wanted.emplace_back(own->first, until);
      wanted.back().second = until;
    }
    for (const auto& [from, until] : wanted) {
      try {
        const auto reader = source_.open(from + kPastKeyFrame, until, 0, true);
        while (const media::FramePtr frame = reader->next_frame()) {
          const double time = reader->recorded_seconds(*frame);
          const auto later = samples_.upper_bound(time + kTimeSlack);
          if (later != samples_.begin() && time - std::prev(later)->first >= kKeyFrameGap)
            samples_[time] = {sample_of(source_.view_of(*frame), time)};
        }
      } catch (const Error&) {
        continue;  // No frame there decodes. The job itself will warn of that.
      }
    }
  }

  /// Where a clock may jump, a seek cannot be trusted to keep the times, and so the file is read from the same start.
  void read_gaps(bool free_clock) {
    constexpr double kOverlap = 0.002;  // With this, the sample at the end is read again too.
    std::vector<std::pair<double, double>> wanted = gaps();
    if (free_clock && !wanted.empty()) wanted = {{start_ - 2 * kPastKeyFrame, wanted.back().second}};
    for (const auto& [from, until] : wanted) {
      if (source_.setup.stop.stop_requested()) return;
      try {
        read_every_frame(*source_.open(from + kPastKeyFrame, until + kOverlap), 0.5);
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
      const double time = reader.recorded_seconds(*frame);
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
  return screen::matches_from({&only, 1}, 1).timeline;
}

}  // namespace smashpost::scan
