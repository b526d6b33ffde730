#include "media/read/decoder.h"

extern "C" {
#include <libavutil/intreadwrite.h>
}

#include "base/limits.h"
#include "media/frames.h"
#include "media/read/exr.h"

namespace smashpost::media {

namespace {

const AVCodec* decoder_for(const AVStream& stream) {
  // WebM stores alpha as a second stream inside each packet, which only libvpx decodes.
  const AVCodecID id = stream.codecpar->codec_id;
  const AVDictionaryEntry* alpha = av_dict_get(stream.metadata, "alpha_mode", nullptr, 0);
  if (alpha != nullptr && std::string_view(alpha->value) == "1" && (id == AV_CODEC_ID_VP8 || id == AV_CODEC_ID_VP9)) {
    if (const AVCodec* codec = avcodec_find_decoder_by_name(id == AV_CODEC_ID_VP8 ? "libvpx" : "libvpx-vp9"))
      return codec;
  }
  return avcodec_find_decoder(id);
}

/// The body of a PNG's cICP chunk, which FFmpeg 5 passes over. It is empty where there is none.
std::string colour_chunk_of(const AVPacket& png) {
  constexpr int64_t kFrame = 12;  // A chunk's length, name and checksum.
  for (int64_t at = 8; at + kFrame + 4 <= png.size; at += kFrame + AV_RB32(png.data + at)) {
    const std::string_view chunk(reinterpret_cast<const char*>(png.data + at + 4), 8);
    if (chunk.starts_with("cICP")) return std::string(chunk.substr(4));
    if (chunk.starts_with("IDAT")) break;
  }
  return "";
}

}  // namespace

Decoder::Decoder(const AVStream& stream, int threads, const std::string& name) {
  const AVCodec* codec = decoder_for(stream);
  if (codec == nullptr)
    throw Error("{}: this FFmpeg has no decoder for {}", name, avcodec_get_name(stream.codecpar->codec_id));
  context_.reset(allocated(avcodec_alloc_context3(codec)));
  check(avcodec_parameters_to_context(context_.get(), stream.codecpar), name);
  context_->pkt_timebase = stream.time_base;
  context_->thread_count =
      codec->id == AV_CODEC_ID_EXR ? 1 : threads;  // Its frames must keep their place among OpenEXR's.
  context_->max_pixels = kMaxFramePixels + int64_t{64} * kMaxFrameSide;  // FFmpeg counts its row padding too.
  context_->opaque = static_cast<DamageFlag*>(&flag_);
  if (codec->type == AVMEDIA_TYPE_VIDEO && (codec->capabilities & AV_CODEC_CAP_DR1) != 0) {
    context_->get_buffer2 = get_buffer;
    allow_callbacks_on_any_thread(*context_);
  }
  take_logged_error();
  if (const int result = avcodec_open2(context_.get(), codec, nullptr); result < 0)
    throw Error("{}: cannot decode {}: {}", name, codec->name, describe_open_error(result));
}

void Decoder::decode_into(std::shared_ptr<const MappedMemory> memory) {
  const std::lock_guard lock(flag_.mutex);
  flag_.mapped = std::move(memory);
}

int Decoder::get_buffer(AVCodecContext* context, AVFrame* frame, int flags) {
  const int result = avcodec_default_get_buffer2(context, frame, flags);
  // A palette comes with its colours filled in, and a format that is converted first gains nothing.
  if (result < 0 || layout_of(frame->format) == nullptr) return result;
  auto& shared = *static_cast<Shared*>(static_cast<DamageFlag*>(context->opaque));
  try {
    const std::lock_guard lock(shared.mutex);
    exchange_for_mapped(*frame, shared.mapped.get());
  } catch (const std::exception&) {
    av_frame_unref(frame);
    return AVERROR(ENOMEM);
  }
  return result;
}

void Decoder::start_in_mid_stream() {
  avcodec_flush_buffers(context_.get());
  first_shown_.reset();
  unsure_packets_ = context_->has_b_frames > 0 ? 1 : 0;
}

void Decoder::send(const AVPacket* packet) {
  constexpr int kMostReferences = 16;
  if (packet != nullptr && unsure_packets_ > 0) {
    if (!first_shown_) {
      first_shown_ = packet->pts;
    } else if (packet->pts < *first_shown_) {
      unsure_packets_ = kMostReferences + context_->thread_count;
    } else {
      --unsure_packets_;
    }
  }
  if (packet != nullptr && context_->codec_id == AV_CODEC_ID_EXR) {
    ready_ = exr_colour(*packet);
    if (ready_) return;
    if (!exr_is_complete(*packet)) damage_ = "rows are missing";
  }
  if (packet != nullptr && context_->codec_id == AV_CODEC_ID_PNG) png_colour_ = colour_chunk_of(*packet);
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
  if (ready_) return std::move(ready_);
  FramePtr frame = new_frame();
  for (int failures = 0; failures < kMostFailures; ++failures) {
    const int result = avcodec_receive_frame(context_.get(), frame.get());
    if (result == AVERROR(EAGAIN) || result == AVERROR_EOF) break;
    if (result >= 0) {
      if (frame->decode_error_flags != 0 || (frame->flags & AV_FRAME_FLAG_CORRUPT) != 0) flag_.seen = true;
      if (frame->nb_samples > 0) frame->sample_rate = context_->sample_rate;  // MPEG audio's is a frame out of date.
      if (!png_colour_.empty()) {
        frame->color_primaries = static_cast<AVColorPrimaries>(png_colour_[0] & 31);
        frame->color_trc = static_cast<AVColorTransferCharacteristic>(png_colour_[1] & 31);
      }
      return frame;
    }
    damage_ = describe_error(result);
  }
  return nullptr;
}

std::string Decoder::take_damage() {
  if (flag_.seen.exchange(false) && damage_.empty()) damage_ = "a frame does not decode in full";
  if (unsure_packets_ > 0) damage_.clear();
  return std::exchange(damage_, "");
}

}  // namespace smashpost::media
