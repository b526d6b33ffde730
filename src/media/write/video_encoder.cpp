#include "media/write/video_encoder.h"

extern "C" {
#include <libavutil/hwcontext.h>
}

#include <cstring>

#include "base/error.h"
#include "media/frames.h"
#include "media/write/encoders.h"

namespace smashpost::media {
namespace {

/// Grows a frame by a copy of its last column or row, into the room that a FramePool leaves.
void pad_to(AVFrame& frame, Size size) {
  const FrameView view = view_of(frame);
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

/// Whether the encoder opens for a plain picture with its own defaults. If so, a failure was not the hardware's.
/// `flag` names an option to turn on first.
bool opens_plainly(const AVCodec& encoder, const char* flag = nullptr) {
  const CodecPtr plain(allocated(avcodec_alloc_context3(&encoder)));
  const std::vector<AVPixelFormat> formats = pixel_formats_of(encoder);
  plain->width = 1280;
  plain->height = 720;
  plain->time_base = {1, 30};
  plain->pix_fmt = formats.empty() ? AV_PIX_FMT_YUV420P : formats.front();
  if (flag != nullptr) set_option(plain.get(), {flag, "1"});
  const bool opened = avcodec_open2(plain.get(), &encoder, nullptr) >= 0;
  take_logged_error();
  return opened;
}

Error no_hardware(const std::string& name, const AVCodec& encoder, const std::string& cause) {
  return Error("{}: the hardware encoder {} is not available on this machine: {}; leave out -c:v to use x264", name,
               encoder.name, cause);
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
      threads_(threads),
      software_format_(static_cast<AVPixelFormat>(model.format)),
      frame_base_(timing.time_base),
      pacer_(target, timing, log),
      context_(allocated(avcodec_alloc_context3(target.encoder()))) {
  describe_stream(target, model, timing);
  context_->thread_count = target.is_single_image() ? 1 : threads;
  configure(target, log);
  take_logged_error();
  if (std::string_view(target.encoder()->name).ends_with("_mf") && target.passed().video_value("hw_encoding").empty() &&
      !opens_plainly(*target.encoder(), "hw_encoding")) {
    log.info("{}: no GPU here has an encoder for {}, so Windows's own software one is used", name_,
             target.encoder()->name);
    set_option(context_.get(), {"hw_encoding", "0"});
  }
  attach_hardware(*target.encoder(), target.options().vaapi_device);
  open(*target.encoder());
  if (context_->width != model.width || context_->height != model.height) {
    log.warn("{}: {} needs an even size, so {}x{} is padded to {}x{}; -pix_fmt yuv444p keeps the size", name_,
             target.encoder()->name, model.width, model.height, context_->width, context_->height);
  }
}

VideoEncoder::~VideoEncoder() {
  // SVT-AV1 never finishes closing unless it has had a frame, and a job that only joins pieces gives it none.
  if (has_begun_ || std::string_view(context_->codec->name) != "libsvtav1") return;
  const FramePtr frame(av_frame_alloc());
  const PacketPtr packet(av_packet_alloc());
  if (!frame || !packet) return;
  frame->format = context_->pix_fmt;
  frame->width = context_->width;
  frame->height = context_->height;
  frame->pts = 0;
  if (av_frame_get_buffer(frame.get(), 0) < 0) return;
  std::memset(frame->buf[0]->data, 0, frame->buf[0]->size);
  avcodec_send_frame(context_.get(), frame.get());
  avcodec_send_frame(context_.get(), nullptr);
  while (avcodec_receive_packet(context_.get(), packet.get()) >= 0) av_packet_unref(packet.get());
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
  c.time_base = pacer_.encoder_base();
  if (target.is("avi")) c.max_b_frames = 0;  // It cannot say that frames are shown later than they are stored.
  c.field_order = timing.field_order;
  if (timing.field_order != AV_FIELD_PROGRESSIVE && !target.is_images())
    c.flags |= AV_CODEC_FLAG_INTERLACED_DCT | AV_CODEC_FLAG_INTERLACED_ME;
  if ((target.format().flags & AVFMT_GLOBALHEADER) != 0) c.flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
}

void VideoEncoder::configure(const Target& target, const Log& log) {
  const OutputOptions& options = target.options();
  const std::string_view encoder = target.encoder()->name;
  if (encoder.starts_with("libx26") && !options.preset.empty()) {  // They would print a refusal to stderr themselves.
    parse_choice(
        "preset", options.preset,
        {"ultrafast", "superfast", "veryfast", "faster", "fast", "medium", "slow", "slower", "veryslow", "placebo"});
  }
  if (ignores_quantiser(encoder) && !target.passed().video_value("global_quality").empty())
    log.warn("-q:v is ignored, since {} has no such scale; its quality is set by -crf, where lower is better", encoder);
  const double pixels = av_q2d(context_->framerate) * context_->width * context_->height;
  std::vector<Assignment> settings = encoder_settings(encoder, options, target.passed().video, pixels);
  if (encoder == "dnxhd" && options.bit_rate.empty()) {  // Plain DNxHD has only a few sizes, each with its own rates.
    const char* shallow = software_format_ == AV_PIX_FMT_YUV422P ? "dnxhr_hq" : "dnxhr_444";
    settings.insert(settings.begin(), {"profile", software_format_ == AV_PIX_FMT_YUV422P10LE ? "dnxhr_hqx" : shallow});
  }
  std::string told;
  for (const Assignment& option : settings) told += fmt::format(" {}={}", option.name, option.value);
  log.debug("{} gets {}{}", encoder, av_get_pix_fmt_name(software_format_), told);
  for (const Assignment& option : settings) {
    // av1_amf has no qp_b in the releases of FFmpeg where it has no B-frames.
    if (!set_option(context_.get(), option) && option.name != "qp_b")
      log.warn("-{} is ignored: {} has no such setting", option.name, encoder);
  }
}

void VideoEncoder::attach_hardware(const AVCodec& encoder, const std::string& device_name) {
  const AVCodecHWConfig* config = avcodec_get_hw_config(&encoder, 0);
  if (config == nullptr || pixel_formats_of(encoder) != std::vector{config->pix_fmt}) return;
  AVBufferRef* opened = nullptr;
  const bool named = config->device_type == AV_HWDEVICE_TYPE_VAAPI && !device_name.empty();
  if (const int result =
          av_hwdevice_ctx_create(&opened, config->device_type, named ? device_name.c_str() : nullptr, nullptr, 0);
      result < 0)
    throw no_hardware(name_, encoder, describe_error(result));
  const BufferPtr device(opened);
  context_->hw_frames_ctx = allocated(av_hwframe_ctx_alloc(device.get()));
  auto& surfaces = *reinterpret_cast<AVHWFramesContext*>(context_->hw_frames_ctx->data);
  surfaces.format = context_->pix_fmt = config->pix_fmt;
  surfaces.sw_format = software_format_;
  surfaces.width = context_->width;
  surfaces.height = context_->height;
  check(av_hwframe_ctx_init(context_->hw_frames_ctx),
        fmt::format("{}: the device behind {} cannot hold {}x{} frames of {}", name_, encoder.name, surfaces.width,
                    surfaces.height, av_get_pix_fmt_name(software_format_)));
}

void VideoEncoder::open(const AVCodec& encoder) {
  const int result = avcodec_open2(context_.get(), &encoder, nullptr);
  if (result >= 0) {
    // x264 and x265 carry on past a bad entry in their own lists of options.
    if (const std::string logged = take_logged_error(); is_refused_option(logged))
      throw UsageError("{}: {}: {}", name_, encoder.name, logged);
    return;
  }
  const std::string cause = describe_open_error(result);
  if (traits_of(encoder.name).hardware && context_->hw_frames_ctx == nullptr && !opens_plainly(encoder))
    throw no_hardware(name_, encoder, cause);
  throw Error("{}: cannot encode with {}: {}", name_, encoder.name, cause);
}

void VideoEncoder::encode(FramePtr frame, const PacketSink& sink) {
  if (!frame) {
    if (converter_) convert(nullptr, sink);
    if (has_begun_) send(nullptr, sink);
    return;
  }
  if (frame->width != context_->width || frame->height != context_->height)
    pad_to(*frame, {context_->width, context_->height});
  frame->format == software_format_ ? pace(std::move(frame), sink) : convert(std::move(frame), sink);
}

void VideoEncoder::convert(FramePtr frame, const PacketSink& sink) {
  if (!converter_) {
    const char* range = frame->color_range == AVCOL_RANGE_MPEG ? "limited" : "full";
    const std::string filters =
        software_format_ == AV_PIX_FMT_PAL8
            ? "split[a][b];[a]palettegen=stats_mode=single[palette];[b][palette]paletteuse=new=1"
            : fmt::format("scale=in_range={0}:out_range={0}:flags=accurate_rnd+full_chroma_int+bicubic,format={1}",
                          range, av_get_pix_fmt_name(software_format_));
    converter_.emplace(*frame, frame_base_, context_->framerate, filters, name_, threads_);
  }
  converter_->send(std::move(frame));
  while (FramePtr converted = converter_->receive()) pace(std::move(converted), sink);
}

void VideoEncoder::pace(FramePtr frame, const PacketSink& sink) {
  const std::optional<FramePacer::Slot> slot = pacer_.place(frame->pts);
  if (!slot) return;
  if (context_->codec_id == AV_CODEC_ID_PFM && pfm_is_upside_down()) flip(*frame);
  if (context_->hw_frames_ctx != nullptr) {
    FramePtr surface = new_frame();
    check(av_hwframe_get_buffer(context_->hw_frames_ctx, surface.get(), 0), name_);
    check(av_hwframe_transfer_data(surface.get(), frame.get(), 0), name_);
    av_frame_copy_props(surface.get(), frame.get());
    frame = std::move(surface);
  }
  frame->quality = context_->global_quality;
  AVFrame& filler = previous_ ? *previous_ : *frame;
  for (filler.pts = slot->time - slot->repeats; filler.pts < slot->time; ++filler.pts) send(&filler, sink);
  frame->pts = slot->time;
  send(frame.get(), sink);
  if (pacer_.fills_gaps()) previous_ = std::move(frame);
}

void VideoEncoder::send(const AVFrame* frame, const PacketSink& sink) {
  has_begun_ = true;
  const auto finish = [&](AVPacket& packet) {
    // Muxers take the last frame's length from here.
    packet.duration = std::max<int64_t>(av_rescale_q(1, av_inv_q(context_->framerate), context_->time_base), 1);
    pacer_.restamp(packet);
    sink(packet);
  };
  encode_frame(*context_, frame, finish, name_ + ": cannot encode");
}

}  // namespace smashpost::media
