// Finds what stays put over each match, or over another game, from frames spread over it.

#include "base/text.h"
#include "jobs/scan/scan.h"
#include "screen/overlay/broadcast.h"
#include "screen/overlay/finder.h"

namespace smashpost::scan {
namespace {

using screen::OverlayFinder;

screen::OverlayFinding overlay_of(const Source& source, const Match& match, screen::GameLocator& locator) {
  using screen::BroadcastFinder;
  constexpr auto kWanted = screen::GameHudFinder::Wanted::kPlaces;
  constexpr double kShortestMatch = 1;  // Seconds. A shorter one cannot show that anything stays put.
  constexpr double kLongMatch = 30;
  BroadcastFinder finder;
  if (match.end - match.start < kShortestMatch) return finder.find();
  // Most recordings have no overlay, and a few frames show that. In a long match more of them cost next to nothing.
  constexpr int kFewPairs = 4;
  const bool is_short = match.end - match.start < kLongMatch;
  bool has_none = false;
  const auto take = [&](const FrameView& frame) {
    const Rectangle game = whole_blocks_of(
        source.game_in(match, frame.format.size).value_or(Rectangle{0, 0, frame.format.size}), frame.format);
    const int before = finder.pairs();
    finder.add(
        frame.part(game), [&] { return locator.look(frame, game, kWanted).hud; }, &source.executor);
    has_none = is_short && finder.pairs() != before && finder.pairs() == kFewPairs && !finder.has_steady_detail();
    return finder.pairs() < BroadcastFinder::kEnoughPairs && !has_none;
  };
  // Where the key frames are too few to show an overlay, they may still show that there is none.
  const auto is_enough = [&] {
    has_none = finder.pairs() > 1 && finder.pairs() < BroadcastFinder::kLeastPairs && !finder.has_steady_detail();
    return has_none || finder.pairs() >= BroadcastFinder::kEnoughPairs / 2;
  };
  source.sample(match, BroadcastFinder::kEnoughPairs, take, is_enough);
  return has_none ? BroadcastFinder::nothing("no overlay stays put") : finder.find();
}

/// This is for a game that is not Smash. It needs frames that lie close together, to measure the camera's motion.
class OverlayScan {
 public:
  OverlayScan(const Source& source, std::optional<Rectangle> game)
      : source_(source), game_(game), scope_(source.executor), locator_(source.executor) {}

  screen::OverlayFinding run(double from, double until) {
    constexpr int kStretches = 12;
    constexpr double kStretchSeconds = 2;
    const auto reader = source_.open(from, until);
    const double length = reader->expected_seconds();
    if (length < kStretches * kStretchSeconds) {
      study(*reader, 120, OverlayFinder::kEnoughPairs);
      return finder_.find();
    }
    for (int i = 0; i < kStretches && !source_.setup.stop.stop_requested(); ++i) {
      try {
        // An hour apart, so that no pair spans two stretches.
        offset_ = 3600 * i;
        study(*source_.open(from + length * i / kStretches, until), kStretchSeconds,
              OverlayFinder::kEnoughPairs / kStretches);
      } catch (const Error&) {
        continue;  // A file that is cut short lacks its later stretches.
      }
    }
    return finder_.find();
  }

 private:
  /// Feeds the finder for up to `seconds`, or until it has `pairs` more pairs.
  void study(media::VideoReader& reader, double seconds, int pairs) {
    constexpr auto kWanted = screen::GameHudFinder::Wanted::kPlaces;
    const double start = reader.recorded_seconds(reader.model());
    const int enough = finder_.pairs() + pairs;
    for (media::FramePtr frame; finder_.pairs() < enough && (frame = reader.next_frame());) {
      const double time = reader.recorded_seconds(*frame) - start;
      if (time >= seconds) break;
      const FrameView view = source_.view_of(*frame);
      game_ = game_ ? game_->inside(view.format.size) : locator_.look(view, std::nullopt, kWanted).game;
      const Rectangle game = whole_blocks_of(*game_, view.format);
      if (game.empty()) break;
      finder_.add(view.part(game), offset_ + time);
    }
  }

  const Source& source_;
  std::optional<Rectangle> game_;
  Executor::Scope scope_;
  screen::GameLocator locator_;
  OverlayFinder finder_;
  double offset_ = 0;
};

}  // namespace

std::vector<screen::TimedOverlay> find_overlays(const Source& source, const Timeline& timeline, double from,
                                                double until, const Log& log) {
  const ScreenSettings& settings = source.planner.screen()->settings;
  std::vector<screen::TimedOverlay> overlays;
  if (timeline.empty() && settings.hud.overlay) {
    const screen::OverlayFinding finding = OverlayScan(source, settings.game).run(from, until);
    if (!source.setup.stop.stop_requested())
      log.write(!finding.overlay ? Level::kWarning : Level::kInfo,
                fmt::format("{}: -hud auto: {}", source.path, finding.verdict));
    overlays.push_back({-kToTheEnd, kToTheEnd, finding.overlay});
  }
  const Executor::Scope scope(source.executor);
  screen::GameLocator locator(source.executor);
  for (const Match* stretch : timeline.stretches()) {
    const Match& match = *stretch;
    // Play with no HUD is seldom broadcast.
    if (!settings.hud.overlay && std::ranges::count(timeline.scenes, match) > 0) continue;
    if (match.end <= from || match.start >= until || source.setup.stop.stop_requested()) continue;
    const screen::OverlayFinding finding = overlay_of(source, match, locator);
    log.write(settings.hud.overlay ? Level::kInfo : Level::kDebug,
              fmt::format("{}: {}from {}: {}", source.path, settings.hud.overlay ? "-hud auto, " : "",
                          clock_time(match.start), finding.verdict));
    overlays.push_back({match.start > 0 ? match.start : -kToTheEnd, match.end, finding.overlay});
  }
  return overlays;
}

}  // namespace smashpost::scan
