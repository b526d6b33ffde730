#include "media/write/target.h"

#include <algorithm>

#include "base/error.h"
#include "base/file.h"
#include "base/text.h"
#include "media/frames.h"
#include "media/sequence.h"
#include "media/write/encoders.h"

namespace smashpost::media {
namespace {

using Formats = std::vector<AVPixelFormat>;

const AVPixFmtDescriptor& descriptor(int format) { return *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(format)); }

AVPixelFormat nearest(Formats formats, AVPixelFormat wanted) {
  formats.push_back(AV_PIX_FMT_NONE);
  return avcodec_find_best_pix_fmt_of_list(
      formats.data(), wanted, static_cast<int>((descriptor(wanted).flags & AV_PIX_FMT_FLAG_ALPHA) != 0), nullptr);
}

/// Empty when the encoder takes anything.
Formats formats_of(const AVCodec* encoder) {
  Formats formats;
  if (encoder == nullptr || pixel_formats_of(*encoder).empty()) return formats;
  // These two are shaders, which take what the encoders that they follow do.
  const std::string_view name = encoder->name;
  if (name == "ffv1_vulkan" || name == "prores_ks_vulkan")
    return formats_of(find_encoder(replace_all(name, "_vulkan", "")));
  const bool hardware = traits_of(encoder->name).hardware;
  for (const AVPixelFormat format : pixel_formats_of(*encoder)) {
    if ((descriptor(format).flags & AV_PIX_FMT_FLAG_HWACCEL) != 0) continue;
    const bool untagged_yuv =
        is_yuv(format) && (encoder->id == AV_CODEC_ID_TIFF || encoder->id == AV_CODEC_ID_JPEG2000);
    if (untagged_yuv) continue;
    if (encoder->id != AV_CODEC_ID_MJPEG || hardware || is_jpeg_format(format)) formats.push_back(format);
  }
  return formats.empty() ? Formats{AV_PIX_FMT_NV12, AV_PIX_FMT_P010LE} : formats;  // Uploaded to the hardware.
}

AVPixelFormat in_colour(const AVFrame& input) {
  const Layout& layout = *layout_of(input.format);
  if (!layout.is_grey()) return static_cast<AVPixelFormat>(input.format);
  return std::array{AV_PIX_FMT_RGB24, AV_PIX_FMT_RGB48LE, AV_PIX_FMT_GBRPF32LE}[static_cast<int>(layout.sample())];
}

/// The same samples under a name that does not make them full range.
AVPixelFormat without_jpeg(int format) {
  return av_get_pix_fmt(replace_all(descriptor(format).name, "yuvj", "yuv").c_str());
}

}  // namespace

Target::Target(std::string path, OutputOptions options) : path_(std::move(path)), options_(std::move(options)) {
  const std::string extension = extension_of(path_);
  format_ = options_.format.empty() ? av_guess_format(nullptr, ("out" + extension).c_str(), nullptr)
                                    : av_guess_format(options_.format.c_str(), nullptr, nullptr);
  if (format_ == nullptr) {
    throw UsageError(
        "{}: the name does not say what to write; end it in .mp4, .mkv, .png or the like, or add -f matroska",
        path_ == "-" ? "stdout" : path_);
  }
  if (is("webp") && options_.format.empty() && Sequence::parse(path_))
    format_ = av_guess_format("image2", nullptr, nullptr);
  if (path_ == "-" && is_images()) format_ = av_guess_format("image2pipe", nullptr, nullptr);
  if (((format_->flags & AVFMT_NOFILE) != 0 && !is_images() && !is("null")) ||
      format_->video_codec == AV_CODEC_ID_NONE) {
    throw UsageError("{}: the {} format is not a video file or an image; use .mp4, .mkv, .png or the like", path_,
                     format_->name);
  }
  encoder_ = choose_encoder();
  sort_passed_options();
}

void Target::sort_passed_options() {
  const bool copied = options_.audio_codec == "copy" || options_.no_audio;
  const bool named = !copied && !options_.audio_codec.empty();
  if (!copied) audio_encoder_ = named ? find_encoder(options_.audio_codec) : usual_audio_encoder(*this);
  passed_ = sort_options(options_.passed, encoder_, audio_encoder_, is_images() ? nullptr : format_);
  if (!named && passed_.audio.empty()) audio_encoder_ = nullptr;
  asked_.reset(allocated(avcodec_alloc_context3(encoder_)));
  for (const Assignment& option : passed_.video) set_option(asked_.get(), option);
}

bool Target::is_single_image() const { return is_images() && !Sequence::parse(path_) && options_.update == 0; }

bool Target::can_be_joined() const {
  // The others count their frames in each packet, or are no packets at all.
  constexpr std::array kCodecs{AV_CODEC_ID_H264,    AV_CODEC_ID_HEVC,  AV_CODEC_ID_VP8,     AV_CODEC_ID_VP9,
                               AV_CODEC_ID_AV1,     AV_CODEC_ID_FFV1,  AV_CODEC_ID_PRORES,  AV_CODEC_ID_DNXHD,
                               AV_CODEC_ID_UTVIDEO, AV_CODEC_ID_MJPEG, AV_CODEC_ID_HUFFYUV, AV_CODEC_ID_PNG};
  const bool has_times = is_mp4_family() || is("matroska") || is("webm") || is("mpegts") || is("flv") || is("nut");
  return has_times && path_ != "-" && encoder_ != nullptr && std::ranges::count(kCodecs, encoder_->id) > 0;
}

bool Target::keeps_fields(const AVFrame& input) const {
  constexpr std::array kCodecs{
      AV_CODEC_ID_H264,    AV_CODEC_ID_MPEG2VIDEO, AV_CODEC_ID_MPEG4,          AV_CODEC_ID_PRORES,  AV_CODEC_ID_DNXHD,
      AV_CODEC_ID_DVVIDEO, AV_CODEC_ID_FFV1,       AV_CODEC_ID_UTVIDEO,        AV_CODEC_ID_HUFFYUV, AV_CODEC_ID_FFVHUFF,
      AV_CODEC_ID_V210,    AV_CODEC_ID_RAWVIDEO,   AV_CODEC_ID_WRAPPED_AVFRAME};
  if (encoder_ == nullptr) return true;
  if (std::ranges::count(kCodecs, encoder_->id) == 0 || traits_of(encoder_->name).hardware) return false;
  const FramePtr like = describe_only(input);
  if (layout_of(input.format) == nullptr) like->format = engine_format_for(static_cast<AVPixelFormat>(input.format));
  const int chroma = descriptor(choose_pixel_format(*like, static_cast<AVPixelFormat>(input.format))).log2_chroma_h;
  return chroma == descriptor(input.format).log2_chroma_h && input.height % (2 << chroma) == 0;
}

bool Target::holds(AVCodecID codec) const {
  if (is("mpegts")) {  // It has no table to ask.
    constexpr std::array kCodecs{AV_CODEC_ID_H264, AV_CODEC_ID_HEVC, AV_CODEC_ID_MPEG2VIDEO,  AV_CODEC_ID_MPEG4,
                                 AV_CODEC_ID_AAC,  AV_CODEC_ID_AC3,  AV_CODEC_ID_EAC3,        AV_CODEC_ID_MP2,
                                 AV_CODEC_ID_MP3,  AV_CODEC_ID_OPUS, AV_CODEC_ID_DVB_SUBTITLE};
    return std::find(kCodecs.begin(), kCodecs.end(), codec) != kCodecs.end();
  }
  const bool plain_pcm = codec == AV_CODEC_ID_PCM_S16LE || codec == AV_CODEC_ID_PCM_S24LE;
  if (is("mxf") && plain_pcm) return true;
  if (is_ogg() && (codec == AV_CODEC_ID_VORBIS || codec == AV_CODEC_ID_OPUS || codec == AV_CODEC_ID_FLAC)) return true;
  if (is("flv") && avcodec_get_type(codec) == AVMEDIA_TYPE_AUDIO)  // Its other codecs have only a few rates.
    return codec == AV_CODEC_ID_AAC || codec == AV_CODEC_ID_MP3;
  if (is("mov") && (codec == AV_CODEC_ID_FLAC || codec == AV_CODEC_ID_OPUS))
    return false;  // MP4 only, whatever the table says.
  // FFmpeg 6.1 and later can put PCM in MP4, but older readers play its 24-bit form as noise.
  if (is_mp4_family() && !is("mov") && std::string_view(avcodec_get_name(codec)).starts_with("pcm_")) return false;
  if (is_mp4_family() && codec == AV_CODEC_ID_MOV_TEXT) return true;
  if (is("matroska") && codec == AV_CODEC_ID_MOV_TEXT) return false;
  return avformat_query_codec(format_, codec, FF_COMPLIANCE_EXPERIMENTAL) == 1;
}

const AVCodec* Target::choose_encoder() const {
  if (!options_.video_codec.empty()) return find_encoder(options_.video_codec);
  if (is("null")) return nullptr;
  AVCodecID codec = holds(AV_CODEC_ID_H264) ? AV_CODEC_ID_H264 : format_->video_codec;
  if (is_images())
    codec = av_guess_codec(format_, nullptr, ("out" + extension_of(path_)).c_str(), nullptr, AVMEDIA_TYPE_VIDEO);
  if (is("image2pipe")) codec = AV_CODEC_ID_PNG;
  const AVCodec* encoder = codec == AV_CODEC_ID_H264 ? find_encoder("libx264") : nullptr;
  if (codec == AV_CODEC_ID_WEBP && is_images()) encoder = find_encoder("libwebp");
  if (encoder == nullptr) encoder = avcodec_find_encoder(codec);
  if (encoder == nullptr)
    throw Error("{}: this FFmpeg has no {} encoder; choose another with -c:v", path_, avcodec_get_name(codec));
  return encoder;
}

AVPixelFormat Target::choose_pixel_format(const AVFrame& input, AVPixelFormat source) const {
  const Formats allowed = formats_of(encoder_);
  const auto takes = [&](AVPixelFormat format) {
    return allowed.empty() || std::find(allowed.begin(), allowed.end(), format) != allowed.end();
  };
  if (!options_.pixel_format.empty()) {
    const AVPixelFormat asked = av_get_pix_fmt(options_.pixel_format.c_str());
    if (takes(asked)) return asked;
    const AVPixelFormat near = nearest(allowed, asked);
    // The same samples in another order or byte order are what was asked for.
    if (av_get_pix_fmt_loss(near, asked, 1) == 0 && av_get_pix_fmt_loss(asked, near, 1) == 0) return near;
    throw UsageError("-pix_fmt {}: {} does not take it; the nearest is {}", options_.pixel_format, encoder_->name,
                     descriptor(near).name);
  }
  const Layout& layout = *layout_of(input.format);
  const bool deep_yuv = layout.yuv && layout.depth > 8;
  const AVPixelFormat required =
      encoder_ != nullptr ? required_format(encoder_->name, passed_.video_value("profile"), deep_yuv) : AV_PIX_FMT_NONE;
  if (required != AV_PIX_FMT_NONE) return takes(required) ? required : nearest(allowed, required);
  const AVPixelFormat usual = deep_yuv ? AV_PIX_FMT_YUV420P10LE : AV_PIX_FMT_YUV420P;
  AVPixelFormat wanted = is_yuv(source) && takes(source) && !is("yuv4mpegpipe") ? source : in_colour(input);
  if (encoder_ != nullptr && options_.video_codec.empty() && (encoder_->id == AV_CODEC_ID_H264 || is("webm")))
    wanted = is("webm") && layout.has_alpha() && takes(AV_PIX_FMT_YUVA420P) ? AV_PIX_FMT_YUVA420P : usual;
  if (is("yuv4mpegpipe") && (!layout.yuv || layout.planes() != 3)) wanted = layout.yuv ? usual : AV_PIX_FMT_YUV444P;
  return takes(wanted) ? wanted : nearest(allowed, wanted);
}

void Target::choose_coding(AVFrame& model) const {
  Coding coding = encoder_ == nullptr || is("rawvideo") ? Coding::kTagged : traits_of(encoder_->name).coding;
  if (coding == Coding::kByContainer && is("matroska")) coding = Coding::kTagged;
  const bool keeps_range = coding == Coding::kTagged || (coding == Coding::kByContainer && is("yuv4mpegpipe"));
  if (keeps_range && asked_->color_range != AVCOL_RANGE_UNSPECIFIED) model.color_range = asked_->color_range;
  if (!keeps_range) model.color_range = coding == Coding::kJpeg ? AVCOL_RANGE_JPEG : AVCOL_RANGE_MPEG;
  const bool asked_limited = asked_->color_range == AVCOL_RANGE_MPEG && coding != Coding::kJpeg;
  if ((!keeps_range && coding != Coding::kJpeg) || asked_limited) model.format = without_jpeg(model.format);

  if (coding == Coding::kByContainer || coding == Coding::kUntagged) model.colorspace = AVCOL_SPC_UNSPECIFIED;
  if (asked_->colorspace != AVCOL_SPC_UNSPECIFIED) model.colorspace = asked_->colorspace;
  settle_colour_tags(model);
  if (coding == Coding::kLimited && model.colorspace != AVCOL_SPC_BT709) {
    const bool bt601 = model.colorspace == AVCOL_SPC_BT470BG || model.colorspace == AVCOL_SPC_SMPTE170M;
    model.colorspace = bt601 ? AVCOL_SPC_SMPTE170M : AVCOL_SPC_BT709;
  }
  if (coding == Coding::kBt709) model.colorspace = AVCOL_SPC_BT709;
  if (coding == Coding::kBt601 || coding == Coding::kJpeg) model.colorspace = AVCOL_SPC_BT470BG;
}

FramePtr Target::frame_model(const AVFrame& input, AVPixelFormat source, Size size, bool stretched) const {
  FramePtr model = new_frame();
  model->format = choose_pixel_format(input, source);
  model->width = size.width;
  model->height = size.height;
  model->sample_aspect_ratio = input.sample_aspect_ratio;
  // Square pixels stay square, so that `-fit stretch` does stretch. Any others change so that the picture keeps its
  // shape.
  if (const AVRational own = input.sample_aspect_ratio; stretched && has_oblong_pixels(input))
    model->sample_aspect_ratio = av_mul_q(own, av_div_q({input.width, input.height}, {size.width, size.height}));
  model->color_primaries = input.color_primaries == AVCOL_PRI_UNSPECIFIED ? AVCOL_PRI_BT709 : input.color_primaries;
  model->color_trc = input.color_trc == AVCOL_TRC_UNSPECIFIED || input.color_trc == AVCOL_TRC_LINEAR ? AVCOL_TRC_BT709
                                                                                                     : input.color_trc;
  // A value that the standard has not given a meaning would puzzle a player.
  if (input.color_primaries == AVCOL_PRI_RESERVED || input.color_primaries == AVCOL_PRI_RESERVED0 ||
      av_color_primaries_name(input.color_primaries) == nullptr)
    model->color_primaries = AVCOL_PRI_UNSPECIFIED;
  if (input.color_trc == AVCOL_TRC_RESERVED || input.color_trc == AVCOL_TRC_RESERVED0 ||
      av_color_transfer_name(input.color_trc) == nullptr)
    model->color_trc = AVCOL_TRC_UNSPECIFIED;
  const bool tone_mapped = format_of(input).hdr != Hdr::kNone;
  if (tone_mapped) {
    model->color_primaries = AVCOL_PRI_BT709;
    model->color_trc = AVCOL_TRC_BT709;
  }
  if (model->color_trc != input.color_trc && !is_yuv(model->format)) model->color_trc = AVCOL_TRC_IEC61966_2_1;
  if ((descriptor(model->format).flags & AV_PIX_FMT_FLAG_FLOAT) != 0) model->color_trc = AVCOL_TRC_LINEAR;
  model->colorspace = AVCOL_SPC_RGB;
  model->color_range = AVCOL_RANGE_JPEG;
  if (is_yuv(engine_format_for(static_cast<AVPixelFormat>(model->format)))) {
    model->colorspace = is_yuv(input.format) ? input.colorspace : AVCOL_SPC_UNSPECIFIED;
    model->color_range = is_yuv(input.format) ? input.color_range : AVCOL_RANGE_MPEG;
    if (tone_mapped) model->colorspace = AVCOL_SPC_BT709;
    choose_coding(*model);
    // The engine subsamples by the mean of each block.
    const bool resampled =
        descriptor(model->format).log2_chroma_w > descriptor(input.format).log2_chroma_w || size.width != input.width;
    model->chroma_location = resampled ? AVCHROMA_LOC_CENTER : input.chroma_location;
  }
  if (asked_->color_primaries != AVCOL_PRI_UNSPECIFIED) model->color_primaries = asked_->color_primaries;
  if (asked_->color_trc != AVCOL_TRC_UNSPECIFIED) model->color_trc = asked_->color_trc;
  return model;
}

const AVCodec* first_held(const Target& target, std::initializer_list<const char*> names) {
  for (const char* name : names) {
    const AVCodec* encoder = find_encoder(name);
    if (encoder != nullptr && target.holds(encoder->id)) return encoder;
  }
  return nullptr;
}

const AVCodec* usual_audio_encoder(const Target& target) {
  if (target.is_ogg()) return first_held(target, {"libvorbis", "flac"});
  return first_held(target, {"aac", "libopus", "libvorbis", "mp2", "wmav2", "pcm_s16le"});
}

AVPixelFormat engine_format_for(AVPixelFormat format) {
  Formats written;
  for (const Layout& layout : layouts()) {
    if (!layout.is_grey() && layout.yuv == is_yuv(format)) written.push_back(av_get_pix_fmt(layout.name));
  }
  if (std::find(written.begin(), written.end(), format) != written.end()) return format;
  std::erase_if(written, [&](AVPixelFormat other) { return is_jpeg_format(other) != is_jpeg_format(format); });
  return nearest(written, format);
}

}  // namespace smashpost::media
