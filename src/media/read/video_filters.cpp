#include "media/read/video_filters.h"

extern "C" {
#include <libavfilter/buffersink.h>
#include <libavutil/display.h>
}

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "media/frames.h"
#include "media/graph_text.h"

namespace smashpost::media {
namespace {

std::string engine_formats() {
  std::vector<std::string> names;
  for (const Layout& layout : layouts()) names.emplace_back(layout.name);
  return "format=" + join(names, "|");
}

bool has_clear_palette(const AVFrame& frame) {
  if (frame.format != AV_PIX_FMT_PAL8) return false;
  const auto* palette = reinterpret_cast<const uint32_t*>(frame.data[1]);
  return std::any_of(palette, palette + AVPALETTE_COUNT, [](uint32_t entry) { return entry >> 24 != 0xFF; });
}

}  // namespace

VideoFilters::VideoFilters(const InputOptions& options, AVRational time_base, AVRational rate, int threads,
                           std::string name, Log log)
    : filters_(options.filters),
      threads_(threads),
      name_(std::move(name)),
      log_(std::move(log)),
      input_base_(time_base),
      input_rate_(rate),
      filtered_base_(time_base),
      filtered_rate_(rate) {}

void VideoFilters::turn_upright(const int32_t* display_matrix) {
  // The matrix takes (x, y) to (m0 x + m3 y, m1 x + m4 y).
  const bool transposed = std::abs(display_matrix[1]) > std::abs(display_matrix[0]);
  std::vector<std::string> steps;
  if (transposed) steps.emplace_back("transpose=cclock_flip");
  if (display_matrix[transposed ? 3 : 0] < 0) steps.emplace_back("hflip");
  if (display_matrix[transposed ? 1 : 4] < 0) steps.emplace_back("vflip");
  if (!filters_.empty()) steps.push_back(filters_);
  filters_ = join(steps, ",");
}

void VideoFilters::deinterlace(Fields wanted) {
  const GraphText graph(filters_);
  const bool takes_fields =
      graph.has_filter_like({"dif", "deint", "nnedi", "field", "pullup", "interl", "telecine", "weave"}) ||
      graph.sets("interl");
  const bool mixes_rows =
      !takes_fields && graph.has_filter_like({"scale",   "transpose",   "rotate", "blur",   "sharp",    "minterpolate",
                                              "zoompan", "perspective", "lens",   "shear",  "deshake",  "vidstab",
                                              "v360",    "xbr",         "hqx",    "epx",    "sai",      "denoise",
                                              "hqdn3d",  "nlmeans",     "convol", "median", "bilateral"});
  if (wanted == Fields::kKept && !mixes_rows) return;
  // Where the user's own filter has done the work, this one passes each frame on, and so must not double the rate.
  const std::string own = fmt::format("bwdif=deint=interlaced:mode={}",
                                      wanted == Fields::kTwoFrames && !takes_fields ? "send_field" : "send_frame");
  if (filters_.empty()) {
    filters_ = own;
  } else {
    filters_ = takes_fields ? filters_ + "," + own : own + "," + filters_;
  }
  if (!takes_fields) log_.info("{}: it is interlaced, and is deinterlaced first", name_);
}

FramePtr VideoFilters::receive() {
  while (!closed_) {
    if (FramePtr frame = user_graph_ ? user_graph_->receive() : nullptr) {
      // A filter that turns RGB into YUV leaves the matrix untagged, and has used BT.601.
      const bool untagged = frame->colorspace == AVCOL_SPC_UNSPECIFIED || frame->colorspace == AVCOL_SPC_RGB;
      if (untagged && is_yuv(frame->format)) frame->colorspace = AVCOL_SPC_SMPTE170M;
      settle_colour_tags(*frame);
      return conform(std::move(frame));
    }
    if (draining_) user_graph_.reset();
    draining_ = false;
    if (waiting_.empty()) break;
    if (user_graph_ && (!waiting_.front() || !user_graph_->takes(*waiting_.front()))) {
      user_graph_->send(nullptr);
      draining_ = true;
      continue;
    }
    FramePtr frame = std::move(waiting_.front());
    waiting_.pop_front();
    if (frame && filters_.empty()) return conform(std::move(frame));
    if (frame) feed_user_graph(std::move(frame));
  }
  waiting_.clear();
  return nullptr;
}

void VideoFilters::feed_user_graph(FramePtr frame) {
  if (!user_graph_) {
    user_graph_.emplace(*frame, input_base_, input_rate_, filters_, "-vf " + filters_, threads_);
    filtered_base_ = av_buffersink_get_time_base(user_graph_->sink());
    if (const AVRational rate = av_buffersink_get_frame_rate(user_graph_->sink()); rate.num > 0) filtered_rate_ = rate;
  }
  user_graph_->send(std::move(frame));
}

FramePtr VideoFilters::conform(FramePtr frame) {
  const Size size{frame->width, frame->height};
  if (size_ == Size{}) {
    size_ = size;
    source_format_ = static_cast<AVPixelFormat>(frame->format);
  }
  if (size == size_ && layout_of(frame->format) != nullptr) return frame;
  if (!conformer_ || !conformer_->takes(*frame)) {
    std::string filters = has_clear_palette(*frame) ? "format=rgba" : engine_formats();
    if (size != size_) {
      log_.info("{}: the picture changes to {}x{} at {}; it is fitted into {}x{}", name_, size.width, size.height,
                clock_time(static_cast<double>(frame->pts) * av_q2d(filtered_base_)), size_.width, size_.height);
      filters = fmt::format(
          "scale={0}:{1}:force_original_aspect_ratio=decrease:flags=lanczos+accurate_rnd,pad={2}:{3}:-1:-1,crop={0}:{1}"
          ":0:0:exact=1,{4}",
          size_.width, size_.height, size_.width + size_.width % 2, size_.height + size_.height % 2, filters);
    }
    conformer_.emplace(*frame, filtered_base_, filtered_rate_, filters, name_, threads_);
  }
  FramePtr converted = conformer_->convert(std::move(frame));
  settle_colour_tags(*converted);
  return converted;
}

}  // namespace smashpost::media
