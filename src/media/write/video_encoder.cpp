#include "media/write/video_encoder.h"

extern "C" {
#include <libavutil/hwcontext.h>
}

#include <cstring>

#include "base/error.h"
#include "media/frames.h"

namespace smashpost::media {
namespace {

/// Grows a frame by a copy of its last column or row, into the room that a FramePool leaves.
void pad_to(AVFrame& frame, Size size) {
  const Frame view = view_of(frame);
  Format grown = view.format;
  grown.size = size;
  for (int plane = 0; plane < grown.layout->planes(); ++plane) {
    const Size from = plane_bytes(view.format, plane);
    const Size to = plane_bytes(grown, plane);
    const auto row = [&](int y) { return view.planes[plane] + y * view.strides[plane]; };
    const int added = to.width - from.width;
    for (int y = 0; y < from.height; ++y) std::memcpy(row(y) + from.width, row(y) + from.width - added, added);
    if (to.height > from.height) std::memcpy(row(from.height), row(from.height - 1), to.width);
  }
  frame.width = size.width;
  frame.height = size.height;
}

/// Settings under which each encoder is visually transparent, where its own defaults are not.
void set_quality(AVCodecContext& context, const OutputOptions& options, Dictionary& settings) {
  const std::string_view name = context.codec->name;
  if (name.starts_with("libx264")) settings.set("preset", "veryfast");
  if (name.starts_with("libx26") && !options.preset.empty()) {  // They would print a refusal to stderr themselves.
    parse_choice(
        "preset", options.preset,
        {"ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow", "slower", "veryslow", "placebo"});
  }
  if (name == "libx265") settings.set("x265-params", "log-level=none");
  if (options.bit_rate.empty()) {
    if (name.starts_with("libx26")) settings.set("crf", "16");
    if (name == "libvpx-vp9" || name == "libaom-av1" || name == "libsvtav1") settings.set("crf", "20");
    if (name.ends_with("_nvenc") || name.ends_with("_vaapi")) settings.set("qp", "18");
    if (name == "libwebp" || name == "libwebp_anim") settings.set("quality", "95");
    if (name == "mjpeg" || name == "mpeg4" || name == "mpeg2video") {
      context.flags |= AV_CODEC_FLAG_QSCALE;
      context.global_quality = 2 * FF_QP2LAMBDA;
    }
  }
  // FFmpeg's own choice is no prediction and a long search, which is both slower and larger.
  if (context.codec_id == AV_CODEC_ID_PNG || context.codec_id == AV_CODEC_ID_APNG) {
    settings.set("pred", "sub");
    context.compression_level = 2;
  }
  if (name == "exr") settings.set("compression", "zip1");
  settings.set("crf", options.crf);
  settings.set("preset", options.preset);
  settings.set("b", options.bit_rate);
}

bool is_hardware(const AVCodec& encoder) {
  return (encoder.capabilities & (AV_CODEC_CAP_HARDWARE | AV_CODEC_CAP_HYBRID)) != 0;
}

Error no_hardware(const std::string& name, const AVCodec& encoder, int code) {
  return Error("{}: the hardware encoder {} is not available on this machine: {}; leave out -c:v to use x264", name,
               encoder.name, describe_error(code));
}

}  // namespace

void encode_frame(AVCodecContext& encoder, const AVFrame* frame, const PacketSink& sink, const std::string& context) {
  check(avcodec_send_frame(&encoder, frame), context);
  const PacketPtr packet = new_packet();
  while (true) {
    const int result = avcodec_receive_packet(&encoder, packet.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) return;
    check(result, context);
    sink(*packet);
  }
}

VideoEncoder::VideoEncoder(const Target& target, const AVFrame& model, const VideoTiming& timing, int threads,
                           const Log& log)
    : name_(target.path()),
      software_format_(static_cast<AVPixelFormat>(model.format)),
      frame_base_(timing.time_base),
      context_(allocated(avcodec_alloc_context3(target.encoder()))) {
  describe_stream(target, model, timing);
  context_->thread_count = target.is_single_image() ? 1 : threads;
  take_logged_error();
  attach_hardware(*target.encoder());
  open(target, log);
  if (context_->width != model.width || context_->height != model.height) {
    log.warn("{}: {} needs an even size, so {}x{} is padded to {}x{}; -pix_fmt yuv444p keeps the size", name_,
             target.encoder()->name, model.width, model.height, context_->width, context_->height);
  }
}

void VideoEncoder::describe_stream(const Target& target, const AVFrame& model, const VideoTiming& timing) {
  AVCodecContext& c = *context_;
  const AVCodecID codec = target.encoder()->id;
  const AVPixFmtDescriptor& format = *av_pix_fmt_desc_get(software_format_);
  const bool whole_blocks = codec == AV_CODEC_ID_H264 || codec == AV_CODEC_ID_HEVC || codec == AV_CODEC_ID_UTVIDEO;
  c.width = model.width + (whole_blocks && format.log2_chroma_w > 0 ? model.width % 2 : 0);
  c.height = model.height + (whole_blocks && format.log2_chroma_h > 0 ? model.height % 2 : 0);
  c.pix_fmt = software_format_;
  c.sample_aspect_ratio = model.sample_aspect_ratio;
  c.color_range = model.color_range;
  c.colorspace = model.colorspace;
  c.color_primaries = model.color_primaries;
  c.color_trc = model.color_trc;
  c.chroma_sample_location = model.chroma_location;
  c.framerate = timing.rate;
  const bool counts_frames = target.is("avi") || target.is("yuv4mpegpipe") || target.is("mxf") ||
                             codec == AV_CODEC_ID_MPEG2VIDEO || codec == AV_CODEC_ID_MPEG4;
  c.time_base = counts_frames ? av_inv_q(timing.rate) : timing.time_base;
  c.field_order = timing.field_order;
  if (timing.field_order != AV_FIELD_PROGRESSIVE && !target.is_images())
    c.flags |= AV_CODEC_FLAG_INTERLACED_DCT | AV_CODEC_FLAG_INTERLACED_ME;
  if ((target.format().flags & AVFMT_GLOBALHEADER) != 0) c.flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
}

void VideoEncoder::attach_hardware(const AVCodec& encoder) {
  const AVCodecHWConfig* config = avcodec_get_hw_config(&encoder, 0);
  const bool takes_only_surfaces = config != nullptr && encoder.pix_fmts != nullptr &&
                                   encoder.pix_fmts[0] == config->pix_fmt && encoder.pix_fmts[1] == AV_PIX_FMT_NONE;
  if (!takes_only_surfaces) return;
  AVBufferRef* opened = nullptr;
  if (const int result = av_hwdevice_ctx_create(&opened, config->device_type, nullptr, nullptr, 0); result < 0)
    throw no_hardware(name_, encoder, result);
  const BufferPtr device(opened);
  context_->hw_frames_ctx = allocated(av_hwframe_ctx_alloc(device.get()));
  auto& surfaces = *reinterpret_cast<AVHWFramesContext*>(context_->hw_frames_ctx->data);
  surfaces.format = context_->pix_fmt = config->pix_fmt;
  surfaces.sw_format = software_format_;
  surfaces.width = context_->width;
  surfaces.height = context_->height;
  if (const int result = av_hwframe_ctx_init(context_->hw_frames_ctx); result < 0)
    throw no_hardware(name_, encoder, result);
}

void VideoEncoder::open(const Target& target, const Log& log) {
  const AVCodec& encoder = *target.encoder();
  Dictionary settings;
  set_quality(*context_, target.options(), settings);
  const int result = avcodec_open2(context_.get(), &encoder, settings.address());
  if (result < 0 && is_hardware(encoder)) throw no_hardware(name_, encoder, result);
  check(result, fmt::format("{}: cannot encode with {}", name_, encoder.name));
  for (const char* option : {"crf", "preset"}) {
    if (settings.has(option)) log.warn("-{} is ignored: {} has no such setting", option, encoder.name);
  }
}

FramePtr VideoEncoder::prepare(FramePtr frame) {
  if (frame->width != context_->width || frame->height != context_->height)
    pad_to(*frame, {context_->width, context_->height});
  if (frame->format != software_format_) {
    const char* range = frame->color_range == AVCOL_RANGE_MPEG ? "limited" : "full";
    const std::string filters = fmt::format("scale=out_range={}:flags=accurate_rnd+full_chroma_int+bicubic,format={}",
                                            range, av_get_pix_fmt_name(software_format_));
    if (!converter_) converter_.emplace(*frame, frame_base_, context_->framerate, filters, name_);
    frame = converter_->convert(std::move(frame));
  }
  if (context_->codec_id == AV_CODEC_ID_PFM && pfm_is_upside_down()) flip(*frame);
  if (context_->hw_frames_ctx != nullptr) {
    FramePtr surface = new_frame();
    check(av_hwframe_get_buffer(context_->hw_frames_ctx, surface.get(), 0), name_);
    check(av_hwframe_transfer_data(surface.get(), frame.get(), 0), name_);
    av_frame_copy_props(surface.get(), frame.get());
    frame = std::move(surface);
  }
  const int64_t time = av_rescale_q(frame->pts, frame_base_, context_->time_base);
  frame->pts = last_time_ = last_time_ == AV_NOPTS_VALUE ? time : std::max(time, last_time_ + 1);
  frame->quality = context_->global_quality;
  return frame;
}

void VideoEncoder::encode(FramePtr frame, const PacketSink& sink) {
  if (frame) frame = prepare(std::move(frame));
  const auto with_duration = [&](AVPacket& packet) {
    // Muxers take the last frame's length from here.
    packet.duration = std::max<int64_t>(av_rescale_q(1, av_inv_q(context_->framerate), context_->time_base), 1);
    sink(packet);
  };
  encode_frame(*context_, frame.get(), with_duration, name_ + ": cannot encode");
}

}  // namespace smashpost::media
