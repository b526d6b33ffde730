#include "media/read/hardware.h"

#include "base/error.h"
#include "base/text.h"

namespace smashpost::media {

std::vector<std::string> hwaccel_names() {
  std::vector<std::string> names{"none", "auto"};
  for (int type = AV_HWDEVICE_TYPE_NONE + 1;; ++type) {
    const char* name = av_hwdevice_get_type_name(static_cast<AVHWDeviceType>(type));
    if (name == nullptr) break;
    names.emplace_back(name);
  }
  names.emplace_back("nvdec");  // ffmpeg takes this for cuda.
  return names;
}

HardwareCodec HardwareCodec::open(AVCodecID id, const std::string& name) {
  const AVHWDeviceType wanted = av_hwdevice_find_type_by_name(name == "nvdec" ? "cuda" : name.c_str());
  std::vector<std::string> failures;
  void* state = nullptr;
  while (const AVCodec* codec = av_codec_iterate(&state)) {
    // A decoder that wraps a vendor's own library reports damage and times in its own way.
    if (codec->id != id || av_codec_is_decoder(codec) == 0 || codec->wrapper_name != nullptr) continue;
    for (int i = 0; const AVCodecHWConfig* config = avcodec_get_hw_config(codec, i); ++i) {
      if ((config->methods & AV_CODEC_HW_CONFIG_METHOD_HW_DEVICE_CTX) == 0) continue;
      if (name != "auto" && config->device_type != wanted) continue;
      AVBufferRef* device = nullptr;
      const int result = av_hwdevice_ctx_create(&device, config->device_type, nullptr, nullptr, 0);
      if (result >= 0) return {codec, BufferPtr(device)};
      const std::string cause = describe_error(result);
      failures.push_back(name == "auto" ? av_hwdevice_get_type_name(config->device_type) : cause);
    }
  }
  if (failures.empty()) throw Error("this FFmpeg cannot decode {} that way", avcodec_get_name(id));
  throw Error("no device opens: {}{}", name == "auto" ? "it tried " : "", join(failures, ", "));
}

FramePtr Downloader::download(FramePtr frame, AVPixelFormat wanted) {
  if (frame->hw_frames_ctx == nullptr) return frame;
  FramePtr pixels = new_frame();
  check(av_hwframe_transfer_data(pixels.get(), frame.get(), 0), "a frame does not come back from the device");
  // A device gives chroma interleaved. With no tags on the frame and no JPEG format, the samples are only moved.
  const std::string plain = replace_all(av_get_pix_fmt_name(wanted), "yuvj", "yuv");
  if (pixels->format != av_get_pix_fmt(plain.c_str())) {
    if (!converter_ || !converter_->takes(*pixels) || wanted != converts_to_)
      converter_.emplace(*pixels, kMicroseconds, AVRational{1, 1}, "format=" + plain, "a decoded frame");
    converts_to_ = wanted;
    pixels = converter_->convert(std::move(pixels));
  }
  check(av_frame_copy_props(pixels.get(), frame.get()), "a decoded frame");
  pixels->format = wanted;
  return pixels;
}

bool PacketsInHand::add(const AVPacket& packet) {
  constexpr int64_t kMostBytes = int64_t{256} << 20;
  packets_.emplace_back(allocated(av_packet_clone(&packet)));
  bytes_ += packet.size;
  return packet.pts != AV_NOPTS_VALUE && bytes_ <= kMostBytes;
}

void PacketsInHand::mark_given(const AVFrame& frame) {
  const auto own = std::ranges::find_if(packets_, [&](const PacketPtr& packet) {
    return packet->pts == frame.pts && (packet->flags & AV_PKT_FLAG_DISCARD) == 0;
  });
  if (own == packets_.end()) return;
  (*own)->flags |= AV_PKT_FLAG_DISCARD;
  // Once a key frame is out, so is every frame that needs a packet from before it. One that only starts a gradual
  // refresh is no place to start from.
  if (((*own)->flags & AV_PKT_FLAG_KEY) == 0 || frame.pict_type != AV_PICTURE_TYPE_I) return;
  for (auto earlier = packets_.begin(); earlier != own; ++earlier) bytes_ -= (*earlier)->size;
  packets_.erase(packets_.begin(), own);
}

}  // namespace smashpost::media
