#include "media/read/decoder.h"
#include "media/write/audio_encoder.h"
#include "media/write/speakers.h"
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

/// Filters that change the speed and keep the pitch. FFmpeg's atempo closes up gaps, so they are filled first, and it
/// leaves the start where it was. One of them is good for a factor of 2 either way.
std::string tempo_filters(double speed) {
  if (speed == 1) return "";
  const auto count = static_cast<int>(std::ceil(std::abs(std::log2(speed))));
  std::string filters = "aresample=async=1:min_hard_comp=0.02,";
  for (int i = 0; i < count; ++i)
    filters += fmt::format("atempo={},", std::clamp(std::pow(speed, 1.0 / count), 0.5, 2.0));
  return filters + fmt::format("asetpts=PTS-STARTPTS+STARTPTS/{},", speed);
}

std::string user_filters(const Target& target) {
  return target.options().audio_filters.empty() ? "" : target.options().audio_filters + ",";
}

class AudioTrack final : public Track {
 public:
  AudioTrack(const AVStream& input, const AVCodec& codec, AVStream& output, const Destination& to)
      : decoder_(input, 1, to.input_name),
        encoder_(configured(codec, decoder_.context(), to.target), input.time_base,
                 to.target.counts_frames() ? std::optional<int64_t>(0) : std::nullopt,
                 fmt::format("{}: cannot convert audio track {} to {}", to.input_name, input.index, codec.name),
                 user_filters(to.target) + tempo_filters(to.speed)),
        output_(output),
        muxer_(to.muxer) {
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
    while (FramePtr frame = decoder_.receive()) encoder_.encode(std::move(frame), sink);
    if (packet == nullptr) encoder_.encode(nullptr, sink);
  }

  [[nodiscard]] bool wants_more() const override { return !encoder_.has_ended(); }

 private:
  Decoder decoder_;
  AudioEncoder encoder_;
  AVStream& output_;
  Muxer& muxer_;
};

}  // namespace

std::unique_ptr<Track> convert_audio(const AVStream& input, const AVCodec& encoder, AVStream& output,
                                     const Destination& to) {
  return std::make_unique<AudioTrack>(input, encoder, output, to);
}

}  // namespace smashpost::media
