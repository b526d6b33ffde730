// Finds what stays put over each match, from stretches spread over it.

#include "base/text.h"
#include "jobs/scan/scan.h"

namespace smashpost::scan {
namespace {

using screen::OverlayFinder;

class OverlayScan {
 public:
  OverlayScan(const Source& source, std::optional<Rectangle> game)
      : source_(source), game_(game), scope_(source.executor), locator_(source.executor) {}

  OverlayFinder::Finding run(double from, double until) {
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
    const double start = reader.source_seconds(reader.model());
    const int enough = finder_.pairs() + pairs;
    for (media::FramePtr frame; finder_.pairs() < enough && (frame = reader.next_frame());) {
      const double time = reader.source_seconds(*frame) - start;
      if (time >= seconds) break;
      const FrameView view = source_.view_of(*frame);
      game_ = game_ ? game_->inside(view.format.size) : locator_.look(view, std::nullopt, kWanted).game;
      const Rectangle game = whole_blocks_of(*game_, view.format);
      if (game.empty()) break;
      finder_.add(view.part(game), offset_ + time, [&] { return locator_.look(view, game, kWanted).hud; });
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
  const std::optional<Rectangle>& given = source.planner.screen()->settings.game;
  std::vector<screen::TimedOverlay> overlays;
  if (timeline.empty()) {
    const OverlayFinder::Finding finding = OverlayScan(source, given).run(from, until);
    if (!source.setup.stop.stop_requested())
      log.write(!finding.overlay ? Level::kWarning : Level::kInfo,
                fmt::format("{}: -hud auto: {}", source.path, finding.verdict));
    overlays.push_back({-kToTheEnd, kToTheEnd, finding.overlay});
  }
  for (const Match* match : timeline.stretches()) {
    if (match->end <= from || match->start >= until || source.setup.stop.stop_requested()) continue;
    try {
      const OverlayFinder::Finding finding =
          OverlayScan(source, given ? given : match->game).run(match->start, match->end);
      log.info("{}: -hud auto, from {}: {}", source.path, clock_time(match->start), finding.verdict);
      overlays.push_back({match->start > 0 ? match->start : -kToTheEnd, match->end, finding.overlay});
    } catch (const Error& error) {
      log.debug("-hud auto: {}", error.what());  // An edited timeline may go on past the end of the recording.
    }
  }
  return overlays;
}

}  // namespace smashpost::scan
