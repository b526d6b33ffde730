#include "media/filter_graph.h"

extern "C" {
#include <libavfilter/buffersink.h>
#include <libavfilter/buffersrc.h>
}

#include <array>
#include <cmath>

#include "base/error.h"
#include "media/frames.h"
#include "media/graph_text.h"
#include "media/versions.h"

namespace smashpost::media {
namespace {

constexpr double kLongestTail = 120;  // Seconds.

AVFilterInOut* open_end(const char* label, AVFilterContext* filter) {
  AVFilterInOut* end = allocated(avfilter_inout_alloc());
  end->name = av_strdup(label);
  end->filter_ctx = filter;
  return end;
}

/// Returns seconds. A frame of a video whose rate is not known counts as one of the fastest that are usual.
double length_of(const AVFrame& frame, AVRational rate) {
  if (frame.nb_samples > 0) return 1.0 * frame.nb_samples / frame.sample_rate;
  return rate.num > 0 && rate.den > 0 ? 1 / av_q2d(rate) : 1.0 / 60;
}

/// Returns a frame with no data, like those that `sink` will give. What a sink cannot say is taken from `source`.
FramePtr model_from(const AVFilterContext& sink, const AVFrame& source) {
  FramePtr model = describe_only(source);
  model->format = av_buffersink_get_format(&sink);
  if (source.width > 0) {
    model->width = av_buffersink_get_w(&sink);
    model->height = av_buffersink_get_h(&sink);
    model->sample_aspect_ratio = av_buffersink_get_sample_aspect_ratio(&sink);
  } else {
    model->sample_rate = av_buffersink_get_sample_rate(&sink);
    check(av_buffersink_get_ch_layout(&sink, &model->ch_layout), "sound");
  }
  return model;
}

}  // namespace

std::string FilterGraph::describe_source(const AVFrame& frame) {
  if (frame.width > 0) {
    const std::string colour =
        fmt::format(":colorspace={}:range={}", static_cast<int>(frame.colorspace), static_cast<int>(frame.color_range));
    return fmt::format("video_size={}x{}:pix_fmt={}{}", frame.width, frame.height, frame.format,
                       kFiltersNegotiateColour ? colour : "");
  }
  std::array<char, 256> layout{};
  av_channel_layout_describe(&frame.ch_layout, layout.data(), layout.size());
  return fmt::format("sample_rate={}:sample_fmt={}:channel_layout={}", frame.sample_rate, frame.format, layout.data());
}

FilterGraph::FilterGraph(const AVFrame& model, AVRational time_base, AVRational frame_rate, const std::string& filters,
                         std::string context, int threads)
    : context_(std::move(context)),
      source_(describe_source(model)),
      graph_(allocated(avfilter_graph_alloc())),
      time_base_(time_base),
      frame_rate_(frame_rate),
      may_not_end_(GraphText(filters).may_not_end()) {
  const auto [own, rest] = may_not_end_ ? GraphText(filters).cut_after_endless() : std::pair(filters, std::string());
  const bool video = model.width > 0;
  graph_->nb_threads = threads;
  graph_->scale_sws_opts = av_strdup("flags=bicubic+accurate_rnd+full_chroma_int");
  std::string arguments = fmt::format("{}:time_base={}/{}", source_, time_base.num, time_base.den);
  if (video)
    arguments +=
        fmt::format(":pixel_aspect={}/{}", model.sample_aspect_ratio.num, std::max(model.sample_aspect_ratio.den, 1));
  if (frame_rate.num > 0) arguments += fmt::format(":frame_rate={}/{}", frame_rate.num, frame_rate.den);
  take_logged_error();
  check(avfilter_graph_create_filter(&input_, avfilter_get_by_name(video ? "buffer" : "abuffer"), "in",
                                     arguments.c_str(), nullptr, graph_.get()),
        context_);
  check(avfilter_graph_create_filter(&sink_, avfilter_get_by_name(video ? "buffersink" : "abuffersink"), "out", nullptr,
                                     nullptr, graph_.get()),
        context_);
  AVFilterInOut* outputs = open_end("in", input_);
  AVFilterInOut* inputs = open_end("out", sink_);
  const int parsed = avfilter_graph_parse_ptr(graph_.get(), own.c_str(), &inputs, &outputs, nullptr);
  avfilter_inout_free(&inputs);
  avfilter_inout_free(&outputs);
  if (parsed < 0) throw UsageError("{}: {}", context_, describe_error(parsed));
  check(avfilter_graph_config(graph_.get(), nullptr), context_);
  if (rest.empty()) return;
  rest_ =
      std::make_unique<FilterGraph>(*model_from(*sink_, model), av_buffersink_get_time_base(sink_),
                                    video ? av_buffersink_get_frame_rate(sink_) : frame_rate, rest, context_, threads);
}

void FilterGraph::require_an_end() const {
  if (may_not_end_ && given_ > 10 * taken_ + kLongestTail)
    throw UsageError("{}: the filters go on without end; add -t after the input to say how long the output is",
                     context_);
}

void FilterGraph::send(FramePtr frame) {
  if (frame) {
    const double length = length_of(*frame, frame_rate_);
    if (frame->pts != AV_NOPTS_VALUE) end_ = frame->pts + std::llround(length / av_q2d(time_base_));
    taken_ += length;
    given_ = given_by_then_ = 0;
  }
  // Filters such as fps and tpad go by when the last frame ends, which FFmpeg 5 does not work out by itself.
  const int result = frame ? av_buffersrc_add_frame(input_, frame.get()) : av_buffersrc_close(input_, end_, 0);
  if (result != AVERROR_EOF) check(result, context_);
}

FramePtr FilterGraph::receive() {
  if (!rest_) return receive_own();
  while (true) {
    FramePtr frame = rest_->receive_own();
    if (frame && frame->pts > latest_) {
      latest_ = frame->pts;
      given_by_then_ = given_;
    }
    if (frame || rest_->has_ended_ || has_ended_) return frame;
    if (given_ - given_by_then_ > kLongestTail)
      throw UsageError("{}: the filters go on without end, and the output gets no longer; end their loop or padding",
                       context_);
    frame = receive_own();
    if (!frame && !has_ended_) return nullptr;
    rest_->send(std::move(frame));
  }
}

FramePtr FilterGraph::receive_own() {
  FramePtr frame = new_frame();
  const int result = av_buffersink_get_frame(sink_, frame.get());
  has_ended_ = result == AVERROR_EOF;
  if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return nullptr;
  check(result, context_);
  given_ += length_of(*frame, av_buffersink_get_frame_rate(sink_));
  return frame;
}

FramePtr FilterGraph::convert(FramePtr frame) {
  send(std::move(frame));
  FramePtr converted = receive();
  if (!converted) throw Error("{}: the conversion gave no frame", context_);
  return converted;
}

}  // namespace smashpost::media
