#include "media/read/decoder.h"

#include "base/limits.h"
#include "media/read/exr.h"

namespace smashpost::media {

Decoder::Decoder(const AVStream& stream, int threads, const std::string& name) {
  const AVCodec* codec = avcodec_find_decoder(stream.codecpar->codec_id);
  if (codec == nullptr)
    throw Error("{}: this FFmpeg has no decoder for {}", name, avcodec_get_name(stream.codecpar->codec_id));
  context_.reset(allocated(avcodec_alloc_context3(codec)));
  check(avcodec_parameters_to_context(context_.get(), stream.codecpar), name);
  context_->pkt_timebase = stream.time_base;
  context_->thread_count = threads;
  context_->max_pixels = kMaxFramePixels + int64_t{64} * kMaxFrameSide;  // FFmpeg counts its row padding too.
  context_->opaque = &flag_;
  take_logged_error();
  if (const int result = avcodec_open2(context_.get(), codec, nullptr); result < 0)
    throw Error("{}: cannot decode {}: {}", name, codec->name, describe_open_error(result));
}

void Decoder::send(const AVPacket* packet) {
  if (packet != nullptr && context_->codec_id == AV_CODEC_ID_EXR && !exr_is_complete(*packet))
    damage_ = "rows are missing";
  if (packet != nullptr && context_->codec_id == AV_CODEC_ID_MJPEG) {
    constexpr size_t kMostPadding = 64;
    const std::string_view bytes(reinterpret_cast<const char*>(packet->data), packet->size);
    flag_.jpeg_ends =
        bytes.find("\xFF\xD9", bytes.size() - std::min(bytes.size(), kMostPadding)) != std::string_view::npos;
  }
  const int result = avcodec_send_packet(context_.get(), packet);
  if (result < 0 && result != AVERROR_EOF) damage_ = describe_error(result);
}

FramePtr Decoder::receive() {
  constexpr int kMostFailures = 64;  // More than a decoder has frames in flight.
  FramePtr frame = new_frame();
  for (int failures = 0; failures < kMostFailures; ++failures) {
    const int result = avcodec_receive_frame(context_.get(), frame.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) break;
    if (result >= 0) {
      if (frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT) != 0) flag_.seen = true;
      if (frame->nb_samples > 0) frame->sample_rate = context_->sample_rate;  // MPEG audio's is a frame out of date.
      return frame;
    }
    damage_ = describe_error(result);
  }
  return nullptr;
}

std::string Decoder::take_damage() {
  if (flag_.seen.exchange(false) && damage_.empty()) damage_ = "a frame does not decode in full";
  return std::exchange(damage_, "");
}

}  // namespace smashpost::media
