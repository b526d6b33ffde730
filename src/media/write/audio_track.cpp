#include "media/read/decoder.h"
#include "media/write/audio_encoder.h"
#include "media/write/speakers.h"
#include "media/write/track.h"

extern "C" {
#include <libavfilter/buffersink.h>
#include "media/write/tempo.h"
}

namespace smashpost::media {
namespace {

/// Returns a description of the sound that comes out of `-af`, which may have another layout and rate than went in.
CodecPtr as_filtered(const AVCodecContext& decoded, const Target& target) {
  CodecPtr sound(allocated(avcodec_alloc_context3(nullptr)));
  sound->sample_fmt = decoded.sample_fmt;
  sound->sample_rate = decoded.sample_rate;
  av_channel_layout_copy(&sound->ch_layout, &decoded.ch_layout);
  const std::string& filters = target.options().audio_filters;
  if (filters.empty()) return sound;
  name_channels(sound->ch_layout);
  const FilterGraph graph(*silence(*sound, 1), {1, sound->sample_rate}, {0, 1}, filters, "-af " + filters);
  check(av_buffersink_get_ch_layout(graph.sink(), &sound->ch_layout), "-af " + filters);
  // loudnorm works at 192 kHz, which nobody means to keep.
  const int rate = av_buffersink_get_sample_rate(graph.sink());
  if (rate != 192000 || filters.find("loudnorm") == std::string::npos) sound->sample_rate = rate;
  return sound;
}

CodecPtr configured(const AVCodec& codec, const AVCodecContext& decoded, const Target& target) {
  CodecPtr context = audio_context(codec, *as_filtered(decoded, target));
  if (target.is("mxf")) context->sample_rate = 48000;
  if ((target.format().flags & AVFMT_GLOBALHEADER) != 0) context->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
  if (codec.id == AV_CODEC_ID_VORBIS) {  // Each rate and layout has its own narrow range of bit rates.
    context->bit_rate = 0;
    context->global_quality = 7 * FF_QP2LAMBDA;
    const auto& passed = target.passed().audio;
    if (std::none_of(passed.begin(), passed.end(), [](const Assignment& option) { return option.name == "b"; }))
      context->flags |= AV_CODEC_FLAG_QSCALE;
  }
  for (const Assignment& option : target.passed().audio) {
    if (option.name == "ac") {
      av_channel_layout_default(&context->ch_layout, static_cast<int>(parse_in_range("ac", option.value, 1, 16)));
    } else {
      set_option(context.get(), option);
    }
  }
  if (const uint64_t speakers = speakers_for(codec.id, speakers_of(context->ch_layout)); speakers != 0)
    av_channel_layout_from_mask(&context->ch_layout, speakers);
  // Without it, FFmpeg 5 gives libopus the channels of 5.0 and 6.1 in the wrong order.
  if (codec.id == AV_CODEC_ID_OPUS && context->ch_layout.nb_channels > 2)
    set_option(context.get(), {"mapping_family", "1"});
  return context;
}

std::string filters_for(const AVCodecContext& decoded, const Destination& to) {
  const std::string& own = to.target.options().audio_filters;
  // A stretcher keeps the last of its input to itself, so silence pushes that out. follow() knows where to cut it off.
  const std::string padding = to.speed != 1 ? fmt::format("apad=pad_dur={},", 0.2 * std::max(to.speed, 1.0)) : "";
  return (own.empty() ? padding : own + ",") + tempo_filters(to.speed, as_filtered(decoded, to.target)->sample_rate);
}

class AudioTrack final : public Track {
 public:
  AudioTrack(const AVStream& input, const AVCodec& codec, AVStream& output, const Destination& to)
      : decoder_(input, 1, to.input_name),
        encoder_(configured(codec, decoder_.context(), to.target), input.time_base,
                 to.target.counts_frames() ? std::optional<int64_t>(0) : std::nullopt,
                 fmt::format("{}: cannot convert audio track {} to {}", to.input_name, input.index, codec.name),
                 filters_for(decoder_.context(), to)),
        output_(output),
        muxer_(to.muxer),
        time_base_(input.time_base),
        speed_(to.speed),
        is_only_stretched_(to.speed != 1 && to.target.options().audio_filters.empty()) {
    const AVChannelLayout& own = decoder_.context().ch_layout;
    if (own.order == AV_CHANNEL_ORDER_UNSPEC && own.nb_channels > 2 && own.nb_channels != 6 && own.nb_channels != 8) {
      to.log.warn("{}: audio track {} does not say which speakers its {} channels are for, so some may be misplaced",
                  to.input_name, input.index, own.nb_channels);
    }
    if (to.sound_end) encoder_.end_at(av_rescale(*to.sound_end, encoder_.context().sample_rate, kSecond));
    output.time_base = encoder_.context().time_base;
    check(avcodec_parameters_from_context(output.codecpar, &encoder_.context()), to.input_name);
  }

  void write(AVPacket* packet) override {
    const auto sink = [&](AVPacket& encoded) { muxer_.write(encoded, encoder_.context().time_base, output_); };
    decoder_.send(packet);
    while (FramePtr frame = decoder_.receive()) {
      if (speed_ != 1 && frame->best_effort_timestamp != AV_NOPTS_VALUE) follow(*frame);
      encoder_.encode(std::move(frame), sink);
    }
    if (packet == nullptr && is_only_stretched_ && stretched_end_) encoder_.end_at(*stretched_end_);
    if (packet == nullptr) encoder_.encode(nullptr, sink);
  }

  [[nodiscard]] bool wants_more() const override { return !encoder_.has_ended(); }

 private:
  /// Stretched sound starts and ends where the edit list says, however far its filter moves it.
  void follow(const AVFrame& frame) {
    const double start = static_cast<double>(frame.best_effort_timestamp) * av_q2d(time_base_);
    const auto sample_at = [&](double seconds) {
      return std::llround(seconds / speed_ * encoder_.context().sample_rate);
    };
    encoder_.start_at(sample_at(start));
    stretched_end_ = sample_at(start + 1.0 * frame.nb_samples / frame.sample_rate);
  }

  Decoder decoder_;
  AudioEncoder encoder_;
  AVStream& output_;
  Muxer& muxer_;
  AVRational time_base_;
  double speed_;
  bool is_only_stretched_;
  std::optional<int64_t> stretched_end_;
};

}  // namespace

std::unique_ptr<Track> convert_audio(const AVStream& input, const AVCodec& encoder, AVStream& output,
                                     const Destination& to) {
  return std::make_unique<AudioTrack>(input, encoder, output, to);
}

}  // namespace smashpost::media
