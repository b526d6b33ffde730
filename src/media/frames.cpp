#include "media/frames.h"

extern "C" {
#include <libavutil/imgutils.h>
}

#include <cstring>

#include "base/limits.h"

namespace smashpost::media {
namespace {

constexpr int kRowAlignment = 64;

const AVPixFmtDescriptor& descriptor(int pixel_format) {
  return *av_pix_fmt_desc_get(static_cast<AVPixelFormat>(pixel_format));
}

Siting siting_of(AVChromaLocation location) {
  if (location == AVCHROMA_LOC_CENTER) return Siting::kCentre;
  return location == AVCHROMA_LOC_TOPLEFT ? Siting::kTopLeft : Siting::kLeft;
}

}  // namespace

const Layout* layout_of(int pixel_format) { return find_layout(descriptor(pixel_format).name); }

bool is_yuv(int pixel_format) {
  const AVPixFmtDescriptor& format = descriptor(pixel_format);
  return format.nb_components >= 3 && (format.flags & (AV_PIX_FMT_FLAG_RGB | AV_PIX_FMT_FLAG_PAL)) == 0;
}

bool is_jpeg_format(int pixel_format) { return std::string_view(descriptor(pixel_format).name).starts_with("yuvj"); }

void settle_colour_tags(AVFrame& frame) {
  check_frame_size(frame.width, frame.height);
  if (!is_yuv(frame.format)) return;
  if (is_jpeg_format(frame.format)) frame.color_range = AVCOL_RANGE_JPEG;
  if (frame.color_range == AVCOL_RANGE_UNSPECIFIED) frame.color_range = AVCOL_RANGE_MPEG;
  if (frame.colorspace == AVCOL_SPC_UNSPECIFIED || frame.colorspace == AVCOL_SPC_RESERVED ||
      frame.colorspace == AVCOL_SPC_RGB) {
    frame.colorspace =
        matrix_for_untagged({frame.width, frame.height}) == YuvMatrix::kBt709 ? AVCOL_SPC_BT709 : AVCOL_SPC_SMPTE170M;
  }
}

Format format_of(const AVFrame& frame) {
  Format format{layout_of(frame.format), {frame.width, frame.height}};
  set_transfer(format, frame.color_trc);
  if (format.layout->yuv) {
    format.matrix = matrix_from_code(frame.colorspace, format.size);
    format.full_range = frame.color_range == AVCOL_RANGE_JPEG;
    format.siting = siting_of(frame.chroma_location);
  }
  return format;
}

FrameView view_of(const AVFrame& frame) {
  FrameView view{format_of(frame)};
  std::copy_n(frame.data, view.planes.size(), view.planes.begin());
  std::copy_n(frame.linesize, view.strides.size(), view.strides.begin());
  return view;
}

FramePtr describe_only(const AVFrame& frame) {
  FramePtr description = new_frame();
  av_frame_copy_props(description.get(), &frame);
  description->format = frame.format;
  description->width = frame.width;
  description->height = frame.height;
  return description;
}

void flip(AVFrame& frame) {
  for (int plane = 0; plane < av_pix_fmt_count_planes(static_cast<AVPixelFormat>(frame.format)); ++plane) {
    frame.data[plane] += static_cast<ptrdiff_t>(frame.height - 1) * frame.linesize[plane];
    frame.linesize[plane] = -frame.linesize[plane];
  }
}

bool pfm_is_upside_down() {
  static const bool kUpsideDown = [] {
    using namespace std::string_view_literals;
    constexpr std::string_view kWhiteThenBlack = "Pf\n1 2\n-1.0\n\0\0\x80\x3F\0\0\0\0"sv;
    const CodecPtr decoder(allocated(avcodec_alloc_context3(avcodec_find_decoder(AV_CODEC_ID_PFM))));
    const PacketPtr packet = new_packet();
    const FramePtr frame = new_frame();
    check(av_new_packet(packet.get(), kWhiteThenBlack.size()), "PFM");
    std::memcpy(packet->data, kWhiteThenBlack.data(), kWhiteThenBlack.size());
    check(avcodec_open2(decoder.get(), nullptr, nullptr), "PFM");
    check(avcodec_send_packet(decoder.get(), packet.get()), "PFM");
    check(avcodec_receive_frame(decoder.get(), frame.get()), "PFM");
    return view_of(*frame).code(0, 0, 0) > 0;
  }();
  return kUpsideDown;
}

FramePool::FramePool(const AVFrame& model) : model_(describe_only(model)) {
  // A spare row and column let an odd frame be padded in place.
  const int bytes = av_image_get_buffer_size(static_cast<AVPixelFormat>(model.format), model.width + 1,
                                             model.height + 1, kRowAlignment);
  pool_.reset(allocated(av_buffer_pool_init(check(bytes, "frame size") + kRowAlignment, nullptr)));
}

FramePtr FramePool::get() const {
  FramePtr frame = describe_only(*model_);
  frame->buf[0] = allocated(av_buffer_pool_get(pool_.get()));
  av_image_fill_arrays(frame->data, frame->linesize, frame->buf[0]->data, static_cast<AVPixelFormat>(frame->format),
                       frame->width + 1, frame->height + 1, kRowAlignment);
  return frame;
}

}  // namespace smashpost::media
