extern "C" {
#include <libavfilter/buffersink.h>
}

#include <array>

#include "media/read/decoder.h"
#include "media/write/track.h"
#include "media/write/video_encoder.h"

namespace smashpost::media {
namespace {

/// The encoder's first format that is as deep as `decoded`, or else its last.
AVSampleFormat sample_format_for(const AVCodec& encoder, AVSampleFormat decoded) {
  const AVSampleFormat* format = encoder.sample_fmts;
  while (format[1] != AV_SAMPLE_FMT_NONE && av_get_bytes_per_sample(*format) < av_get_bytes_per_sample(decoded))
    ++format;
  return *format;
}

int sample_rate_for(const AVCodec& encoder, int decoded) {
  if (encoder.supported_samplerates == nullptr) return decoded;
  int nearest = encoder.supported_samplerates[0];
  for (const int* rate = encoder.supported_samplerates; *rate != 0; ++rate) {
    if (std::abs(*rate - decoded) < std::abs(nearest - decoded)) nearest = *rate;
  }
  return nearest;
}

void name_channels(AVChannelLayout& layout) {
  if (layout.order == AV_CHANNEL_ORDER_UNSPEC) av_channel_layout_default(&layout, layout.nb_channels);
}

class AudioTrack final : public Track {
 public:
  AudioTrack(const AVStream& input, const AVCodec& codec, AVStream& output, Muxer& muxer, const std::string& name)
      : failure_(fmt::format("{}: cannot convert audio track {} to {}", name, input.index, codec.name)),
        time_base_(input.time_base),
        decoder_(input, 1, name),
        encoder_(allocated(avcodec_alloc_context3(&codec))),
        output_(output),
        muxer_(muxer) {
    const AVCodecContext& decoded = decoder_.context();
    encoder_->sample_fmt = sample_format_for(codec, decoded.sample_fmt);
    encoder_->sample_rate = sample_rate_for(codec, decoded.sample_rate);
    av_channel_layout_copy(&encoder_->ch_layout, &decoded.ch_layout);
    name_channels(encoder_->ch_layout);
    encoder_->bit_rate = int64_t{128000} * encoder_->ch_layout.nb_channels;
    encoder_->time_base = output.time_base = {1, encoder_->sample_rate};
    encoder_->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL;
    if ((muxer.context().oformat->flags & AVFMT_GLOBALHEADER) != 0) encoder_->flags |= AV_CODEC_FLAG_GLOBAL_HEADER;
    check(avcodec_open2(encoder_.get(), &codec, nullptr), failure_);
    check(avcodec_parameters_from_context(output.codecpar, encoder_.get()), failure_);
  }

  void write(AVPacket* packet) override {
    decoder_.send(packet);
    while (FramePtr frame = decoder_.receive()) {
      name_channels(frame->ch_layout);
      frame->pts = frame->best_effort_timestamp;
      if (graph_ && !graph_->takes(*frame)) close_graph();
      if (!graph_) open_graph(*frame);
      graph_->send(std::move(frame));
      drain();
    }
    if (packet != nullptr) return;
    if (graph_) close_graph();
    encode(nullptr);
  }

 private:
  void open_graph(const AVFrame& model) {
    std::array<char, 256> layout{};
    av_channel_layout_describe(&encoder_->ch_layout, layout.data(), layout.size());
    // async=1 fills gaps with silence, so sound stays with the picture after lost packets.
    graph_.emplace(model, time_base_, AVRational{0, 1},
                   fmt::format("aresample={}:async=1:min_hard_comp=0.01,aformat=sample_fmts={}:channel_layouts={}",
                               encoder_->sample_rate, av_get_sample_fmt_name(encoder_->sample_fmt), layout.data()),
                   failure_);
    if (encoder_->frame_size > 0) av_buffersink_set_frame_size(graph_->sink(), encoder_->frame_size);
  }

  void close_graph() {
    graph_->send(nullptr);
    drain();
    graph_.reset();
  }

  void drain() {
    while (const FramePtr frame = graph_->receive()) {
      frame->pts = av_rescale_q(frame->pts, av_buffersink_get_time_base(graph_->sink()), encoder_->time_base);
      encode(frame.get());
    }
  }

  void encode(const AVFrame* frame) {
    encode_frame(
        *encoder_, frame, [&](AVPacket& packet) { muxer_.write(packet, encoder_->time_base, output_); }, failure_);
  }

  std::string failure_;
  AVRational time_base_;
  Decoder decoder_;
  std::optional<FilterGraph> graph_;
  CodecPtr encoder_;
  AVStream& output_;
  Muxer& muxer_;
};

}  // namespace

std::unique_ptr<Track> convert_audio(const AVStream& input, const AVCodec& encoder, AVStream& output, Muxer& muxer,
                                     const std::string& name) {
  return std::make_unique<AudioTrack>(input, encoder, output, muxer, name);
}

}  // namespace smashpost::media
