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

/// Takes the device's own format or none, where FFmpeg would go on in software with one thread and say nothing.
AVPixelFormat hardware_format(AVCodecContext* context, const AVPixelFormat* offered) {
  const AVPixelFormat format = avcodec_default_get_format(context, offered);
  const AVPixFmtDescriptor* described = av_pix_fmt_desc_get(format);
  return described != nullptr && (described->flags & AV_PIX_FMT_FLAG_HWACCEL) != 0 ? format : AV_PIX_FMT_NONE;
}

}  // namespace

Decoder::Decoder(const AVStream& stream, int threads, std::string name)
    : stream_(stream), threads_(threads), name_(std::move(name)) {
  const AVCodec* codec = decoder_for(stream);
  if (codec == nullptr)
    throw Error("{}: this FFmpeg has no decoder for {}", name_, avcodec_get_name(stream.codecpar->codec_id));
  open(*codec, nullptr);
}

void Decoder::open(const AVCodec& codec, const AVBufferRef* device) {
  CodecPtr context(allocated(avcodec_alloc_context3(&codec)));
  check(avcodec_parameters_to_context(context.get(), stream_.codecpar), name_);
  context->pkt_timebase = stream_.time_base;
  // An EXR's frames must keep their place among OpenEXR's, and a GPU's trouble must show at the frame that has it.
  context->thread_count = codec.id == AV_CODEC_ID_EXR || device != nullptr ? 1 : threads_;
  context->max_pixels = kMaxFramePixels + int64_t{64} * kMaxFrameSide;  // FFmpeg counts its row padding too.
  context->opaque = static_cast<DamageFlag*>(&flag_);
  if (device != nullptr) {
    context->hw_device_ctx = allocated(av_buffer_ref(device));
    context->get_format = hardware_format;
  } else if (codec.type == AVMEDIA_TYPE_VIDEO && (codec.capabilities & AV_CODEC_CAP_DR1) != 0) {
    context->get_buffer2 = get_buffer;
    allow_callbacks_on_any_thread(*context);
  }
  take_logged_error();
  if (const int result = avcodec_open2(context.get(), &codec, nullptr); result < 0)
    throw Error("{}: cannot decode {}: {}", name_, codec.name, describe_open_error(result));
  context_ = std::move(context);
}

void Decoder::use_hardware(const std::string& kind, const Log& log) {
  try {
    if (context_->codec != avcodec_find_decoder(context_->codec_id)) throw Error("a GPU would leave out its alpha");
    const auto [codec, device] = HardwareCodec::open(context_->codec_id, kind);
    open(*codec, device.get());
    hardware_.emplace(OnHardware{kind, log});
  } catch (const Error& error) {
    log.warn("{}: -hwaccel {}: {}; decoding in software", name_, kind, error.what());
  }
}

FramePtr Decoder::receive_from_hardware() {
  FramePtr frame = hardware_->trouble.empty() ? receive_next() : nullptr;
  // Software also decides what is damage, so that it is found and hidden as it is without a GPU.
  const bool is_flagged = flag_.seen.exchange(false) && unsure_packets_ == 0;
  if (hardware_->trouble.empty() && (is_flagged || !damage_.empty()))
    hardware_->trouble = "the device does not decode it" + (damage_.empty() ? " in full" : ": " + damage_);
  if (!frame || !hardware_->trouble.empty()) return nullptr;
  try {
    frame = hardware_->downloader.download(std::move(frame), context_->sw_pix_fmt);
  } catch (const Error& error) {
    hardware_->trouble = error.what();
    return nullptr;
  }
  hardware_->packets.mark_given(*frame);
  return frame;
}

void Decoder::leave_hardware() {
  hardware_->log.warn("{}: -hwaccel {}: {}; decoding in software", name_, hardware_->kind, hardware_->trouble);
  again_ = hardware_->packets.take();
  const bool was_in_mid_stream =
      unsure_packets_ > 0 || (!again_.empty() && (again_.front()->flags & AV_PKT_FLAG_DISCARD) != 0);
  if (has_ended_) again_.emplace_back();
  hardware_.reset();
  open(*decoder_for(stream_), nullptr);
  damage_.clear();
  flag_.seen = false;
  first_shown_.reset();
  unsure_packets_ = context_->has_b_frames > 0 && was_in_mid_stream ? 1 : 0;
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
  if (hardware_) hardware_->packets.take();
  again_.clear();
  has_ended_ = false;
  first_shown_.reset();
  unsure_packets_ = context_->has_b_frames > 0 ? 1 : 0;
}

void Decoder::send(const AVPacket* packet) {
  has_ended_ = packet == nullptr;
  if (hardware_ && packet != nullptr && !hardware_->packets.add(*packet)) {
    hardware_->trouble = "its frames have no times, or its key frames are too far apart";
    return;
  }
  feed(packet);
}

void Decoder::feed(const AVPacket* packet) {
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
  if (hardware_) {
    FramePtr frame = receive_from_hardware();
    if (hardware_->trouble.empty()) return frame;
    leave_hardware();
  }
  FramePtr frame = receive_next();
  for (; !frame && !again_.empty(); frame = receive_next()) {
    damage_ = take_damage();  // This drops what an open GOP's first frames only seem to have.
    feed(again_.front().get());
    again_.pop_front();
  }
  return frame;
}

FramePtr Decoder::receive_next() {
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
