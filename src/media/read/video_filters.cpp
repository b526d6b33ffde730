#include "media/read/video_filters.h"

extern "C" {
#include <libavfilter/buffersink.h>
#include <libavutil/display.h>
#include <libavutil/parseutils.h>
}

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "media/frames.h"

namespace smashpost::media {
namespace {

std::string engine_formats() {
  std::vector<std::string> names;
  for (const Layout& layout : layouts()) names.emplace_back(layout.name);
  return "format=" + join(names, "|");
}

}  // namespace

VideoFilters::VideoFilters(const InputOptions& options, AVRational time_base, AVRational rate, std::string name,
                           Log log)
    : filters_(options.filters),
      name_(std::move(name)),
      log_(std::move(log)),
      input_base_(time_base),
      input_rate_(rate),
      filtered_base_(time_base),
      filtered_rate_(rate) {
  if (!options.constant_rate.empty()) av_parse_video_rate(&forced_rate_.emplace(), options.constant_rate.c_str());
}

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

void VideoFilters::send(FramePtr frame) {
  ended_ = !frame;
  if (user_graph_ && (ended_ || !user_graph_->takes(*frame))) {
    user_graph_->send(nullptr);
    drain_user_graph();
    user_graph_.reset();
  }
  if (ended_) return;
  if (filters_.empty()) return ready_.push_back(conform(std::move(frame)));
  if (!user_graph_) {
    user_graph_.emplace(*frame, input_base_, input_rate_, filters_, "-vf " + filters_);
    filtered_base_ = av_buffersink_get_time_base(user_graph_->sink());
    if (const AVRational rate = av_buffersink_get_frame_rate(user_graph_->sink()); rate.num > 0) filtered_rate_ = rate;
  }
  user_graph_->send(std::move(frame));
  drain_user_graph();
}

void VideoFilters::drain_user_graph() {
  while (FramePtr frame = user_graph_->receive()) {
    // A filter that turns RGB into YUV leaves the matrix untagged, and has used BT.601.
    const bool untagged = frame->colorspace == AVCOL_SPC_UNSPECIFIED || frame->colorspace == AVCOL_SPC_RGB;
    if (untagged && is_yuv(frame->format)) frame->colorspace = AVCOL_SPC_SMPTE170M;
    settle_colour_tags(*frame);
    ready_.push_back(conform(std::move(frame)));
  }
}

FramePtr VideoFilters::conform(FramePtr frame) {
  const Size size{frame->width, frame->height};
  if (size_ == Size{}) {
    size_ = size;
    source_format_ = static_cast<AVPixelFormat>(frame->format);
  }
  if (size == size_ && layout_of(frame->format) != nullptr) return frame;
  if (!conformer_ || !conformer_->takes(*frame)) {
    std::string filters = engine_formats();
    if (size != size_) {
      log_.info("{}: the picture changes to {}x{} at {}; it is fitted into {}x{}", name_, size.width, size.height,
                clock_time(static_cast<double>(frame->pts) * av_q2d(filtered_base_)), size_.width, size_.height);
      filters = fmt::format(
          "scale={0}:{1}:force_original_aspect_ratio=decrease:flags=lanczos+accurate_rnd,pad={2}:{3}:-1:-1,crop={0}:{1}"
          ":0:0:exact=1,{4}",
          size_.width, size_.height, size_.width + size_.width % 2, size_.height + size_.height % 2, filters);
    }
    conformer_.emplace(*frame, filtered_base_, filtered_rate_, filters, name_);
  }
  FramePtr converted = conformer_->convert(std::move(frame));
  settle_colour_tags(*converted);
  return converted;
}

FramePtr VideoFilters::receive() {
  while (!ready_.empty()) {
    if (!forced_rate_) {
      FramePtr frame = std::move(ready_.front());
      ready_.pop_front();
      return frame;
    }
    // A frame fills every slot from its own to the next frame's.
    if (ready_.size() < 2 && !ended_) break;
    const auto slot_of = [&](int64_t time) { return av_rescale_q(time, filtered_base_, time_base()); };
    const int64_t start = ready_[0]->pts;
    const bool first = next_slot_ == AV_NOPTS_VALUE;
    if (first) next_slot_ = slot_of(start);
    // Where the rate varies, the last frame lasts as the one before it did, up to one slot.
    const auto length_at = [&](AVRational rate) { return av_rescale_q(1, av_inv_q(rate), filtered_base_); };
    const int64_t length = std::max(length_at(filtered_rate_), std::min(last_length_, length_at(*forced_rate_)));
    const int64_t end = ready_.size() > 1 ? ready_[1]->pts : start + length;
    if (first || next_slot_ < slot_of(end)) {
      FramePtr frame(allocated(av_frame_clone(ready_[0].get())));
      frame->pts = next_slot_++;
      return frame;
    }
    last_length_ = end - start;
    ready_.pop_front();
  }
  return nullptr;
}

}  // namespace smashpost::media
