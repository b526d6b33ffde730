#include "media/graph_text.h"
#include "media/read/decoder.h"
#include "media/write/audio_encoder.h"
#include "media/write/speakers.h"
#include "media/write/stretcher.h"
#include "media/write/track.h"

extern "C" {
#include <libavfilter/buffersink.h>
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
  const GraphText text(filters);
  const bool is_unmeant = rate == 192000 && text.has_filter_like({"loudnorm"}) && !text.has_filter_like({"aresample"});
  if (!is_unmeant) sound->sample_rate = rate;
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

class AudioTrack final : public Track {
 public:
  AudioTrack(const AVStream& input, const AVCodec& codec, AVStream& output, const Destination& to)
      : decoder_(input, 1, to.input_name), output_(output), muxer_(to.muxer) {
    const AVChannelLayout& own = decoder_.context().ch_layout;
    if (own.order == AV_CHANNEL_ORDER_UNSPEC && own.nb_channels > 2 && own.nb_channels != 6 && own.nb_channels != 8) {
      to.log.warn("{}: audio track {} does not say which speakers its {} channels are for, so some may be misplaced",
                  to.input_name, input.index, own.nb_channels);
    }
    CodecPtr context = configured(codec, decoder_.context(), to.target);
    const AVRational samples{1, context->sample_rate};
    const std::string& filters = to.target.options().audio_filters;
    const std::string failure =
        fmt::format("{}: cannot convert audio track {} to {}", to.input_name, input.index, codec.name);
    const auto start = to.target.counts_frames() ? std::optional<int64_t>(0) : std::nullopt;
    if (to.speed != 1) {
      stretcher_.emplace(*context, to.speed);
      unstretched_.emplace(stretcher_->form(), input.time_base, std::nullopt, failure, filters);
    }
    encoder_ = std::make_unique<AudioEncoder>(std::move(context), stretcher_ ? samples : input.time_base, start,
                                              failure, stretcher_ ? "" : filters);
    filtered_ = unstretched_ ? &*unstretched_ : &encoder_->run();
    if (to.sound_end) filtered_->end_at(av_rescale_q(*to.sound_end, kMicroseconds, samples));
    output.time_base = samples;
    check(avcodec_parameters_from_context(output.codecpar, &encoder_->context()), to.input_name);
  }

  void write(AVPacket* packet) override {
    decoder_.send(packet);
    while (FramePtr frame = decoder_.receive()) take(std::move(frame));
    if (packet == nullptr) take(nullptr);
  }

  [[nodiscard]] bool wants_more() const override { return !filtered_->has_ended(); }

 private:
  /// Null marks the end.
  void take(FramePtr frame) {
    const SoundSink encode = [&](FramePtr next) {
      encoder_->encode(std::move(next),
                       [&](AVPacket& packet) { muxer_.write(packet, encoder_->context().time_base, output_); });
    };
    if (!stretcher_ || !unstretched_) return encode(std::move(frame));
    const bool is_end = !frame;
    Stretcher& stretcher = *stretcher_;
    unstretched_->send(std::move(frame), [&](const FramePtr& next) { stretcher.send(next.get(), encode); });
    if (!is_end) return;
    stretcher.send(nullptr, encode);
    encode(nullptr);
  }

  Decoder decoder_;
  std::optional<Stretcher> stretcher_;
  std::optional<SoundRun> unstretched_;
  std::unique_ptr<AudioEncoder> encoder_;
  SoundRun* filtered_;  ///< This is the run that `-af` is in.
  AVStream& output_;
  Muxer& muxer_;
};

}  // namespace

std::unique_ptr<Track> convert_audio(const AVStream& input, const AVCodec& encoder, AVStream& output,
                                     const Destination& to) {
  return std::make_unique<AudioTrack>(input, encoder, output, to);
}

}  // namespace smashpost::media
