#include "jobs/hud_scan.h"

#include "base/error.h"
#include "media/frames.h"
#include "screen/overlay/finder.h"

namespace smashpost {
namespace {

constexpr int kStretches = 12;
constexpr double kStretchSeconds = 2;

/// Feeds the finder for up to `seconds`, or until it has `pairs` more pairs.
void study(media::VideoReader& reader, double offset, double seconds, int pairs, screen::OverlayFinder& finder) {
  const auto time_of = [&](const AVFrame& frame) {
    return static_cast<double>(frame.pts - reader.model().pts) * av_q2d(reader.time_base());
  };
  const int enough = finder.pairs() + pairs;
  for (media::FramePtr frame; finder.pairs() < enough && (frame = reader.next_frame()) && time_of(*frame) < seconds;) {
    finder.add(media::view_of(*frame), offset + time_of(*frame));
  }
}

}  // namespace

Mask scan_for_hud(const std::string& path, media::ReaderSetup setup, const Log& log) {
  setup.wants_packets = false;
  setup.options.max_frames = 0;
  screen::OverlayFinder finder;
  media::VideoReader reader(path, setup, Log());
  const double length = reader.expected_seconds();
  if (reader.input().is_pipe() || length < kStretches * kStretchSeconds) {
    study(reader, 0, 120, screen::OverlayFinder::kEnoughPairs, finder);
  } else {
    const double start = std::max(setup.options.start, 0.0);
    for (int i = 0; i < kStretches && !setup.cancelled(); ++i) {
      setup.options.start = start + length * i / kStretches;
      try {
        media::VideoReader stretch(path, setup, Log());
        // An hour apart, so that no pair spans two stretches.
        study(stretch, 3600 * i, kStretchSeconds, screen::OverlayFinder::kEnoughPairs / kStretches, finder);
      } catch (const Error& error) {
        log.debug("-hud auto: {}", error.what());  // A file that is cut short lacks its later stretches.
      }
    }
  }
  screen::OverlayFinder::Finding finding = finder.find();
  if (!setup.cancelled()) {
    log.write(finding.mask.empty() ? Level::kWarning : Level::kInfo,
              fmt::format("{}: -hud auto: {}", reader.input().name(), finding.verdict));
  }
  return std::move(finding.mask);
}

}  // namespace smashpost
