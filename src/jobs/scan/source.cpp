#include "jobs/scan/scan.h"
#include "media/frames.h"
#include "media/graph_text.h"

namespace smashpost::scan {

Source::Source(std::string path, media::ReaderSetup setup, const Planner& planner, Executor executor)
    : path(std::move(path)), setup(std::move(setup)), planner(planner), executor(std::move(executor)) {
  this->setup.wants_packets = false;
  this->setup.options.max_frames = 0;
  this->setup.options.filters = media::GraphText(this->setup.options.filters).without_edits();
  this->setup.lead_out = {};
  this->setup.graphs_read_until.reset();
  this->setup.fields = nullptr;
  this->setup.is_scan = true;
}

std::unique_ptr<media::VideoReader> Source::open(double from, double until, double key_frame_gap, bool rough) const {
  media::ReaderSetup own = setup;
  Span span;
  if (from > 0) span.from = SourceTime(duration_of(from));
  if (until < kToTheEnd) span.until = SourceTime(duration_of(until));
  own.edits = span;
  own.key_frame_gap = key_frame_gap;
  own.rough = rough;
  return std::make_unique<media::VideoReader>(path, own, Log());
}

FrameView Source::view_of(const AVFrame& frame) const {
  FrameView view = media::view_of(frame);
  view.format = planner.as_read(view.format);
  return view;
}

std::optional<Rectangle> Source::game_in(const Match& match, Size frame) const {
  const std::optional<Rectangle>& given = planner.screen()->settings.game;
  const Rectangle inside = (given ? given : match.game).value_or(Rectangle()).inside(frame);
  return std::min(inside.size.width, inside.size.height) >= 4 ? std::optional(inside) : std::nullopt;
}

void Source::sample(const Match& match, int count, const std::function<bool(const FrameView&)>& take,
                    const std::function<bool()>& is_enough) const {
  constexpr double kShortestGap = 0.5;
  constexpr double kLongestRead = 30;  // Seconds of which every frame is decoded.
  std::vector<double> taken;
  // Each of these reads returns whether more frames are wanted.
  const auto read = [&](media::VideoReader& reader, double gap) {
    while (const media::FramePtr frame = reader.next_frame()) {
      const double time = reader.recorded_seconds(*frame);
      if (std::ranges::any_of(taken, [&](double other) { return std::abs(time - other) < gap * 0.9; })) continue;
      taken.push_back(time);
      if (!take(view_of(*frame))) return false;
    }
    return !setup.stop.stop_requested();
  };
  try {
    const double length =
        match.end < kToTheEnd ? match.end - match.start : open(match.start, match.end)->expected_seconds();
    const double gap = std::max(length / count, kShortestGap);
    // Where a file has next to no key frames, looking for them would only decode it from its start once more.
    const bool has_none =
        media::InputCache::of(path, setup.options)->with_facts([&](const media::InputCache::Facts& facts) {
          const auto clock = [&](double time) {
            return facts.key_times.front() + media::as_microseconds(duration_of(time));
          };
          return facts.has_long_runs() &&
                 facts.key_frames_in(clock(match.start), clock(match.end) - media::kSecond) == 0;
        });
    if (has_none || (read(*open(match.start, match.end, gap), gap) && !is_enough()))
      read(*open(match.start, std::min(match.end, match.start + kLongestRead)),
           std::min(gap, kLongestRead / count) / 4);
  } catch (const Error&) {
    return;  // An edited timeline may go on past the end of the recording, and the job itself warns of damage.
  }
}

}  // namespace smashpost::scan
