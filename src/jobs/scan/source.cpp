#include "jobs/scan/scan.h"
#include "media/frames.h"

namespace smashpost::scan {

Source::Source(std::string path, media::ReaderSetup setup, const Planner& planner, Executor executor)
    : path(std::move(path)), setup(std::move(setup)), planner(planner), executor(std::move(executor)) {
  this->setup.wants_packets = false;
  this->setup.options.max_frames = 0;
  this->setup.lead_out = 0;
}

std::unique_ptr<media::VideoReader> Source::open(double from, double until, double key_frame_gap) const {
  media::ReaderSetup own = setup;
  own.options.start = from > 0 ? from : -1;
  own.options.duration = until < kToTheEnd ? until - std::max(from, 0.0) : -1;
  own.key_frame_gap = key_frame_gap;
  return std::make_unique<media::VideoReader>(path, own, Log());
}

FrameView Source::view_of(const AVFrame& frame) const {
  FrameView view = media::view_of(frame);
  view.format = planner.as_read(view.format);
  return view;
}

}  // namespace smashpost::scan
