#include "media/write/sound_run.h"

#include <algorithm>
#include <array>

extern "C" {
#include <libavfilter/buffersink.h>
}

namespace smashpost::media {

void name_channels(AVChannelLayout& layout) {
  if (layout.order == AV_CHANNEL_ORDER_UNSPEC) av_channel_layout_default(&layout, layout.nb_channels);
}

FramePtr silence(const AVCodecContext& form, int samples) {
  FramePtr frame = new_frame();
  frame->format = form.sample_fmt;
  frame->sample_rate = form.sample_rate;
  frame->nb_samples = samples;
  av_channel_layout_copy(&frame->ch_layout, &form.ch_layout);
  check(av_frame_get_buffer(frame.get(), 0), "sound");
  av_samples_set_silence(frame->extended_data, 0, samples, form.ch_layout.nb_channels, form.sample_fmt);
  return frame;
}

SoundRun::SoundRun(const AVCodecContext& form, AVRational frame_base, std::optional<int64_t> start, std::string failure,
                   const std::string& filters)
    : form_(form),
      frame_base_(frame_base),
      failure_(std::move(failure)),
      filters_(filters.empty() ? "" : filters + ","),
      end_(start) {}

void SoundRun::send(FramePtr frame, const SoundSink& sink) {
  if (frame) name_channels(frame->ch_layout);
  if (graph_ && (!frame || !graph_->takes(*frame))) {
    graph_->send(nullptr);
    drain(sink);
    graph_.reset();
  }
  if (!frame || has_ended()) return;
  if (!graph_) {
    std::array<char, 256> layout{};
    av_channel_layout_describe(&form_.ch_layout, layout.data(), layout.size());
    graph_.emplace(*frame, frame_base_, AVRational{0, 1},
                   fmt::format("{}aresample={},aformat=sample_fmts={}:channel_layouts={}", filters_, form_.sample_rate,
                               av_get_sample_fmt_name(form_.sample_fmt), layout.data()),
                   failure_);
  }
  frame->pts = frame->best_effort_timestamp;
  graph_->send(std::move(frame));
  drain(sink);
}

void SoundRun::drain(const SoundSink& sink) {
  FilterGraph& graph = graph_.value();
  while (FramePtr frame = has_ended() ? nullptr : graph.receive()) {
    if (!last_) graph.require_an_end();
    frame->pts = frame->pts == AV_NOPTS_VALUE
                     ? end_.value_or(0)
                     : av_rescale_q(frame->pts, av_buffersink_get_time_base(graph.sink()), {1, form_.sample_rate});
    append(std::move(frame), sink);
  }
}

void SoundRun::append(FramePtr frame, const SoundSink& sink) {
  constexpr int64_t kLongestSilence = 4096;
  int64_t& end = end_ ? *end_ : end_.emplace(frame->pts);
  const auto give = [&](FramePtr next) {
    next->pts = next->best_effort_timestamp = end;
    end += next->nb_samples;
    sink(std::move(next));
  };
  int64_t gap = frame->pts - end;
  if (started_ && std::abs(gap) <= form_.sample_rate / 50) gap = 0;  // Timestamps wander by this much.
  if (last_) {
    gap = std::min(gap, *last_ - end);
    frame->nb_samples = static_cast<int>(std::min<int64_t>(frame->nb_samples, *last_ - end - gap));
  }
  if (-gap >= frame->nb_samples) return;
  started_ = true;
  for (; gap > 0; gap -= std::min(gap, kLongestSilence))
    give(silence(form_, static_cast<int>(std::min(gap, kLongestSilence))));
  if (gap < 0) {
    FramePtr rest = silence(form_, static_cast<int>(frame->nb_samples + gap));
    av_samples_copy(rest->extended_data, frame->extended_data, 0, static_cast<int>(-gap), rest->nb_samples,
                    form_.ch_layout.nb_channels, form_.sample_fmt);
    frame = std::move(rest);
  }
  if (frame->nb_samples > 0) give(std::move(frame));
}

}  // namespace smashpost::media
