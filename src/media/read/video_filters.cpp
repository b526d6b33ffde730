#include "media/read/video_filters.h"

extern "C" {
#include <libavutil/display.h>
}

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "media/frames.h"
#include "media/graph_text.h"
#include "media/versions.h"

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

bool works_on_fields(const GraphText& graph) {
  return graph.has_filter_like({"dif", "deint", "nnedi", "field", "pullup", "interl", "telecine", "weave"}) ||
         graph.sets("interl");
}

}  // namespace

bool mixes_fields(const std::string& filters) {
  const GraphText graph(filters);
  return !works_on_fields(graph) &&
         graph.has_filter_like({"scale",   "transpose",   "rotate", "blur",   "sharp",    "minterpolate",
                                "zoompan", "perspective", "lens",   "shear",  "deshake",  "vidstab",
                                "v360",    "xbr",         "hqx",    "epx",    "sai",      "denoise",
                                "hqdn3d",  "nlmeans",     "convol", "median", "bilateral"});
}

VideoFilters::VideoFilters(const InputOptions& options, AVRational time_base, AVRational rate, int threads,
                           std::string name, Log log)
    : threads_(threads), name_(std::move(name)), log_(std::move(log)), input_{time_base, rate} {
  set_user_filters(options.filters);
}

void VideoFilters::turn_upright(const int32_t* display_matrix) {
  // The matrix takes (x, y) to (m0 x + m3 y, m1 x + m4 y).
  const bool transposed = std::abs(display_matrix[1]) > std::abs(display_matrix[0]);
  std::vector<std::string> steps;
  if (transposed) steps.emplace_back("transpose=cclock_flip");
  if (display_matrix[transposed ? 3 : 0] < 0) steps.emplace_back("hflip");
  if (display_matrix[transposed ? 1 : 4] < 0) steps.emplace_back("vflip");
  if (!user_.filters().empty()) steps.push_back(user_.filters());
  set_user_filters(join(steps, ","));
}

void VideoFilters::deinterlace(Fields wanted) {
  const bool takes_fields = works_on_fields(GraphText(user_.filters()));
  if (wanted == Fields::kKept && !mixes_fields(user_.filters())) return;
  const std::string own = "bwdif=deint=interlaced:mode=";
  if (!takes_fields) {
    fields_.use(own + (wanted == Fields::kTwoFrames ? "send_field" : "send_frame"), name_);
    log_.info("{}: it {} interlaced, and is deinterlaced first", name_, has_begun_ ? "becomes" : "is");
  } else if (!has_begun_) {
    // Where the user's own filter has done the work, this one passes each frame on, and so must not double the rate.
    set_user_filters(user_.filters() + "," + own + "send_frame");
  }
}

void VideoFilters::send(FramePtr frame) {
  has_begun_ = true;
  if (!closed_) fields_.send(std::move(frame), input_);
}

FramePtr VideoFilters::receive() {
  while (!closed_) {
    if (FramePtr frame = user_.receive()) {
      output_ = user_.timing();
      return conform(std::move(frame));
    }
    if (user_.has_ended()) break;
    FramePtr frame = fields_.receive();
    if (!frame && !fields_.has_ended()) break;
    if (!between_) between_ = fields_.timing();
    // A deinterlacer halves the time base, and one that starts late must not change it.
    if (frame) {
      frame->pts = av_rescale_q(frame->pts, fields_.timing().base, between_->base);
      duration_in(*frame) = av_rescale_q(1, av_inv_q(between_->rate), between_->base);
    }
    user_.send(std::move(frame), *between_);
  }
  return nullptr;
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
                clock_time(static_cast<double>(frame->pts) * av_q2d(output_.base)), size_.width, size_.height);
      filters = fmt::format(
          "scale={0}:{1}:force_original_aspect_ratio=decrease:flags=lanczos+accurate_rnd,pad={2}:{3}:-1:-1,crop={0}:{1}"
          ":0:0:exact=1,{4}",
          size_.width, size_.height, size_.width + size_.width % 2, size_.height + size_.height % 2, filters);
    }
    conformer_.emplace(*frame, output_.base, output_.rate, filters, name_, threads_);
  }
  FramePtr converted = conformer_->convert(std::move(frame));
  settle_colour_tags(*converted);
  return converted;
}

}  // namespace smashpost::media
