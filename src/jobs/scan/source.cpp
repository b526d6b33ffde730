#include "jobs/scan/scan.h"
#include "media/frames.h"

namespace smashpost::scan {

Source::Source(std::string path, media::ReaderSetup setup, const Planner& planner, Executor executor)
    : path(std::move(path)), setup(std::move(setup)), planner(planner), executor(std::move(executor)) {
  this->setup.wants_packets = false;
  this->setup.options.max_frames = 0;
  this->setup.lead_out = {};
}

std::unique_ptr<media::VideoReader> Source::open(double from, double until, double key_frame_gap) const {
  media::ReaderSetup own = setup;
  Span span;
  if (from > 0) span.from = SourceTime(duration_of(from));
  if (until < kToTheEnd) span.until = SourceTime(duration_of(until));
  own.edits = span;
  own.key_frame_gap = key_frame_gap;
  return std::make_unique<media::VideoReader>(path, own, Log());
}

FrameView Source::view_of(const AVFrame& frame) const {
  FrameView view = media::view_of(frame);
  view.format = planner.as_read(view.format);
  return view;
}

}  // namespace smashpost::scan
