extern "C" {
#include <libavutil/intreadwrite.h>
}

#include "base/error.h"
#include "media/adts.h"
#include "media/read/decoder.h"
#include "media/write/audio_encoder.h"
#include "media/write/track.h"

namespace smashpost::media {
namespace {

bool is_lossless(AVCodecID codec) {
  const AVCodecDescriptor* descriptor = avcodec_descriptor_get(codec);
  return descriptor != nullptr && (descriptor->props & AV_CODEC_PROP_LOSSY) == 0;
}

class CopiedSound final : public Track {
 public:
  CopiedSound(const AVStream& input, AVStream& output, Destination to)
      : input_{input.index, input.time_base},
        samples_{1, input.codecpar->sample_rate},
        output_(output),
        to_(std::move(to)) {
    check(avcodec_parameters_copy(parameters_.get(), input.codecpar), "copy a track");
    check(avcodec_parameters_copy(output.codecpar, &codec_), "copy a track");
    output.codecpar->codec_tag = 0;
    output.time_base = samples_;
    to_.log = to_.log.without_repeats();
    if (avcodec_find_decoder(codec_.codec_id) == nullptr) return;
    decoder_.emplace(input, 1, to_.input_name);
    decoder_->context().flags2 |= AV_CODEC_FLAG2_SKIP_MANUAL;
    // Such AAC cannot change its form unannounced, so it need not be decoded.
    steady_ = codec_.codec_id == AV_CODEC_ID_AAC && codec_.extradata_size > 0 && codec_.frame_size > 0;
  }

  void write(AVPacket* packet) override {
    if (packet == nullptr) {
      if (encoder_) encode(nullptr);
      return;
    }
    const int64_t stated = av_rescale_q(packet->duration, input_.time_base, samples_);
    const int64_t stamp = packet->dts != AV_NOPTS_VALUE ? packet->dts : packet->pts;
    const int64_t time = stamp != AV_NOPTS_VALUE ? av_rescale_q(stamp, input_.time_base, samples_) : next_.value_or(0);
    adts_ = codec_.codec_id == AV_CODEC_ID_AAC && (adts_ || adts::rate_of(*packet) != 0);
    int64_t length = measure(*packet);
    if (encoder_) return;
    if (length == 0) length = av_get_audio_frame_duration2(output_.codecpar, packet->size);
    if (length == 0) length = codec_.frame_size > 0 ? codec_.frame_size : stated;
    if (is_cut(*packet, time, length)) return;

    // A lossy codec's last packet is padded, and its duration says how much of it counts.
    const bool trimmed = stated > 0 && stated < length - milliseconds(2) && !is_lossless(codec_.codec_id);
    packet->duration = trimmed ? stated : length;
    place(*packet, time, length);
  }

 private:
  [[nodiscard]] int64_t milliseconds(int count) const { return int64_t{samples_.den} * count / 1000; }

  /// How many samples the packet decodes to, or 0. Once the sound has changed its form, this encodes it instead.
  int64_t measure(const AVPacket& packet) {
    if (av_packet_get_side_data(&packet, AV_PKT_DATA_NEW_EXTRADATA, nullptr) != nullptr) steady_ = false;
    if (steady_ || !decoder_) return 0;
    const PacketPtr whole(allocated(av_packet_clone(&packet)));
    if (!encoder_) whole->flags &= ~AV_PKT_FLAG_DISCARD;
    decoder_->send(whole.get());
    int64_t length = 0;
    while (FramePtr frame = decoder_->receive()) {
      const bool changed =
          frame->sample_rate != samples_.den || frame->ch_layout.nb_channels != codec_.ch_layout.nb_channels;
      if (changed && !encoder_) start_encoding(*frame);
      length += av_rescale(frame->nb_samples, samples_.den, frame->sample_rate);
      if (encoder_) encode(std::move(frame));
    }
    return length;
  }

  /// An encoder whose packets can stand among the stream's own, or null.
  [[nodiscard]] CodecPtr matching_encoder() const {
    const AVCodec* codec = avcodec_find_encoder(codec_.codec_id);
    constexpr int kLowComplexity = 1;
    if (codec == nullptr || !decoder_ || codec_.codec_id == AV_CODEC_ID_VORBIS ||
        (codec_.codec_id == AV_CODEC_ID_AAC && codec_.profile >= 0 && codec_.profile != kLowComplexity))
      return nullptr;
    const CodecPtr like(allocated(avcodec_alloc_context3(nullptr)));
    check(avcodec_parameters_to_context(like.get(), &codec_), to_.input_name);
    CodecPtr context = audio_context(*codec, *like);
    context->bits_per_raw_sample = codec_.bits_per_raw_sample;
    if (codec_.codec_id == AV_CODEC_ID_FLAC) context->frame_size = static_cast<int>(std::max<int64_t>(longest_, 16));
    return context->sample_rate == samples_.den ? std::move(context) : nullptr;
  }

  void start_encoding(const AVFrame& frame) {
    const std::string change = fmt::format("{}: audio track {} changes to {} Hz with {} channels", to_.input_name,
                                           input_.index, frame.sample_rate, frame.ch_layout.nb_channels);
    CodecPtr context = matching_encoder();
    if (!context) throw Error("{}, which a copy of the track cannot follow; add -c:a aac to convert it", change);
    to_.log.info("{}; from there on it is converted to match the start of the track", change);
    encoder_.emplace(std::move(context), input_.time_base, std::nullopt, change + ", and cannot be converted");
  }

  void encode(FramePtr frame) {
    encoder_->encode(std::move(frame), [&](AVPacket& packet) {
      if (packet.size == 0) return;
      av_packet_free_side_data(&packet);
      if (adts_) adts::wrap(packet, samples_.den, codec_.ch_layout.nb_channels);
      place(packet, packet.pts, std::max<int64_t>(packet.duration, encoder_->context().frame_size));
    });
  }

  /// Whether an edit list hides the packet, and the output would not.
  bool is_cut(const AVPacket& packet, int64_t time, int64_t length) {
    const bool hidden = (packet.flags & AV_PKT_FLAG_DISCARD) != 0;
    if (hidden && heard_) return true;
    heard_ = heard_ || !hidden;
    if (!first_) {
      first_ = time;
      size_t size = 0;
      const uint8_t* skip = av_packet_get_side_data(&packet, AV_PKT_DATA_SKIP_SAMPLES, &size);
      audible_from_ = size >= 4 ? time + AV_RL32(skip) : 0;
    }
    // MP4 has an edit list of its own, and an encoder's priming is too short to be heard.
    if (to_.target.is_mp4_family() || audible_from_ - *first_ <= milliseconds(50)) return false;
    return time < audible_from_ && time + length <= audible_from_ + milliseconds(25);
  }

  void place(AVPacket& packet, int64_t time, int64_t length) {
    const int64_t slack = milliseconds(20);  // Timestamps are rounded, guessed within a lace, or wander.
    if (next_ && time - *next_ > slack && to_.target.counts_samples()) fill(time);
    if (next_ && *next_ - time > std::max(slack, length / 2)) return;  // That moment has its sound already.
    if (next_ && time - *next_ <= slack) time = *next_;
    packet.pts = packet.dts = time;
    next_ = time + length;
    longest_ = std::max(longest_, length);
    to_.muxer.write(packet, samples_, output_);
  }

  /// One packet of silence with at most `most` samples, where the codec allows a choice. Null when there can be none.
  [[nodiscard]] PacketPtr silent_packet(int64_t most) const {
    const CodecPtr context = matching_encoder();
    if (!context) return nullptr;
    context->time_base = samples_;
    if (avcodec_open2(context.get(), nullptr, nullptr) < 0) return nullptr;
    const bool exact = is_lossless(codec_.codec_id);
    const int block = context->frame_size > 0 ? context->frame_size : 1024;
    const FramePtr frame = silence(*context, exact ? static_cast<int>(std::min<int64_t>(most, block)) : block);
    PacketPtr kept;
    const auto keep = [&](AVPacket& packet) {
      if (packet.size > 0) kept.reset(allocated(av_packet_clone(&packet)));
    };
    // A lossy encoder starts with packets that are not like the rest.
    for (int i = 0; i < (exact ? 1 : 6); ++i) {
      frame->pts = int64_t{i} * block;
      encode_frame(*context, frame.get(), keep, to_.input_name);
    }
    if (!kept) return nullptr;
    av_packet_free_side_data(kept.get());
    kept->duration = frame->nb_samples;
    if (adts_) adts::wrap(*kept, samples_.den, codec_.ch_layout.nb_channels);
    return kept;
  }

  void fill(int64_t until) {
    PacketPtr model;
    for (int64_t& time = next_.value(); time < until;) {
      const int64_t left = until - time;
      if (!model || (left < model->duration && is_lossless(codec_.codec_id))) model = silent_packet(left);
      if (!model) {
        throw Error("{}: audio track {} has a gap, which would put a copy of it out of step; add -c:a aac to fill it",
                    to_.input_name, input_.index);
      }
      if (left < model->duration / 2) return;
      const PacketPtr packet(allocated(av_packet_clone(model.get())));
      packet->pts = packet->dts = time;
      time += model->duration;
      to_.muxer.write(*packet, samples_, output_);
    }
  }

  /// The input's are read by another thread, and may change in mid-stream.
  struct {
    int index;
    AVRational time_base;
  } input_;
  Handle<AVCodecParameters, avcodec_parameters_free> parameters_{allocated(avcodec_parameters_alloc())};
  const AVCodecParameters& codec_ = *parameters_;
  AVRational samples_;
  AVStream& output_;
  Destination to_;
  std::optional<Decoder> decoder_;
  std::optional<AudioEncoder> encoder_;
  bool steady_ = false;
  bool adts_ = false;
  bool heard_ = false;

  // In samples.
  std::optional<int64_t> first_;
  std::optional<int64_t> next_;
  int64_t audible_from_ = 0;
  int64_t longest_ = 0;
};

}  // namespace

std::unique_ptr<Track> copy_sound(const AVStream& input, AVStream& output, const Destination& to) {
  return std::make_unique<CopiedSound>(input, output, to);
}

}  // namespace smashpost::media
