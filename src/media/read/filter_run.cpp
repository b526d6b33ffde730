#include "media/read/filter_run.h"

extern "C" {
#include <libavfilter/buffersink.h>
}

#include "media/frames.h"

namespace smashpost::media {

void FilterRun::send(FramePtr frame, Timing timing) {
  input_ = timing;
  waiting_.push_back(std::move(frame));
}

FramePtr FilterRun::receive() {
  while (true) {
    if (FramePtr frame = graph_ ? graph_->receive() : nullptr) {
      // A filter that turns RGB into YUV leaves the matrix untagged, and has used BT.601.
      const bool untagged = frame->colorspace == AVCOL_SPC_UNSPECIFIED || frame->colorspace == AVCOL_SPC_RGB;
      if (untagged && is_yuv(frame->format)) frame->colorspace = AVCOL_SPC_SMPTE170M;
      settle_colour_tags(*frame);
      return frame;
    }
    if (draining_) graph_.reset();
    draining_ = false;
    if (waiting_.empty()) return nullptr;
    if (graph_ && (!waiting_.front() || !graph_->takes(*waiting_.front()))) {
      graph_->send(nullptr);
      draining_ = true;
      continue;
    }
    FramePtr frame = std::move(waiting_.front());
    waiting_.pop_front();
    if (!frame) {
      has_ended_ = true;
    } else if (filters_.empty()) {
      output_ = input_;
      return frame;
    } else {
      feed(std::move(frame));
    }
  }
}

void FilterRun::feed(FramePtr frame) {
  if (!graph_) {
    graph_.emplace(*frame, input_.base, input_.rate, filters_, context_, threads_);
    const AVRational rate = av_buffersink_get_frame_rate(graph_->sink());
    output_ = {av_buffersink_get_time_base(graph_->sink()), rate.num > 0 ? rate : input_.rate};
  }
  graph_->send(std::move(frame));
}

}  // namespace smashpost::media
