#include "media/write/audio_encoder.h"

extern "C" {
#include <libavfilter/buffersink.h>
}

#include <algorithm>
#include <array>

#include "media/versions.h"

namespace smashpost::media {
namespace {

constexpr int kBlockSamples = 1024;

/// The encoder's first format that is as deep as `decoded`, or else its last.
AVSampleFormat sample_format_for(const AVCodec& encoder, AVSampleFormat decoded) {
  const std::vector<AVSampleFormat> formats = sample_formats_of(encoder);
  for (const AVSampleFormat format : formats) {
    if (av_get_bytes_per_sample(format) >= av_get_bytes_per_sample(decoded)) return format;
  }
  return formats.empty() ? decoded : formats.back();
}

int sample_rate_for(const AVCodec& encoder, int decoded) {
  const std::vector<int> rates = sample_rates_of(encoder);
  // A lower rate would lose the top of the sound.
  const auto loss = [&](int rate) { return std::pair(rate < decoded, std::abs(rate - decoded)); };
  return rates.empty() ? decoded
                       : *std::min_element(rates.begin(), rates.end(), [&](int a, int b) { return loss(a) < loss(b); });
}

}  // namespace

void name_channels(AVChannelLayout& layout) {
  if (layout.order == AV_CHANNEL_ORDER_UNSPEC) av_channel_layout_default(&layout, layout.nb_channels);
}

CodecPtr audio_context(const AVCodec& codec, const AVCodecContext& like) {
  CodecPtr context(allocated(avcodec_alloc_context3(&codec)));
  context->sample_fmt = sample_format_for(codec, like.sample_fmt);
  context->sample_rate = sample_rate_for(codec, like.sample_rate);
  av_channel_layout_copy(&context->ch_layout, &like.ch_layout);
  name_channels(context->ch_layout);
  const int channels = context->ch_layout.nb_channels;
  // Below 32 kHz, several codecs refuse a rate this high.
  context->bit_rate = int64_t{context->sample_rate < 32000 ? 32000 : 128000} * channels;
  if (codec.id == AV_CODEC_ID_AC3) context->bit_rate = std::min<int64_t>(context->bit_rate, 640000);
  // From FFmpeg 6 it would take 32 bits, which most players cannot decode. 16-bit sound stays at 16.
  if (codec.id == AV_CODEC_ID_FLAC) context->bits_per_raw_sample = 24;
  context->strict_std_compliance = FF_COMPLIANCE_EXPERIMENTAL;
  return context;
}

FramePtr silence(const AVCodecContext& encoder, int samples) {
  FramePtr frame = new_frame();
  frame->format = encoder.sample_fmt;
  frame->sample_rate = encoder.sample_rate;
  frame->nb_samples = samples;
  av_channel_layout_copy(&frame->ch_layout, &encoder.ch_layout);
  check(av_frame_get_buffer(frame.get(), 0), "sound");
  av_samples_set_silence(frame->extended_data, 0, samples, encoder.ch_layout.nb_channels, encoder.sample_fmt);
  return frame;
}

AudioEncoder::AudioEncoder(CodecPtr context, AVRational frame_base, std::optional<int64_t> start, std::string failure,
                           std::string filters)
    : context_(std::move(context)),
      frame_base_(frame_base),
      failure_(std::move(failure)),
      filters_(std::move(filters)),
      end_(start) {
  context_->time_base = {1, context_->sample_rate};
  take_logged_error();
  check(avcodec_open2(context_.get(), nullptr, nullptr), failure_);
  queued_.reset(allocated(av_audio_fifo_alloc(context_->sample_fmt, context_->ch_layout.nb_channels, kBlockSamples)));
}

void AudioEncoder::encode(FramePtr frame, const PacketSink& sink) {
  if (frame) name_channels(frame->ch_layout);
  if (graph_ && (!frame || !graph_->takes(*frame))) close_graph(sink);
  if (!frame) {
    send_queued(1, sink);
    return encode_frame(*context_, nullptr, sink, failure_);
  }
  if (has_ended()) return;
  if (!graph_) {
    std::array<char, 256> layout{};
    av_channel_layout_describe(&context_->ch_layout, layout.data(), layout.size());
    graph_.emplace(*frame, frame_base_, AVRational{0, 1},
                   fmt::format("{}aresample={},aformat=sample_fmts={}:channel_layouts={}", filters_,
                               context_->sample_rate, av_get_sample_fmt_name(context_->sample_fmt), layout.data()),
                   failure_);
  }
  frame->pts = frame->best_effort_timestamp;
  graph_->send(std::move(frame));
  drain(sink);
}

void AudioEncoder::close_graph(const PacketSink& sink) {
  graph_->send(nullptr);
  drain(sink);
  graph_.reset();
}

void AudioEncoder::drain(const PacketSink& sink) {
  while (const FramePtr frame = has_ended() ? nullptr : graph_->receive()) {
    if (!last_) graph_->require_an_end();
    frame->pts = frame->pts == AV_NOPTS_VALUE
                     ? end_.value_or(0)
                     : av_rescale_q(frame->pts, av_buffersink_get_time_base(graph_->sink()), context_->time_base);
    queue(*frame, sink);
  }
}

void AudioEncoder::queue(AVFrame& frame, const PacketSink& sink) {
  const int block = context_->frame_size > 0 ? context_->frame_size : kBlockSamples;
  const auto append = [&](const AVFrame& from, int skipped) {
    const FramePtr rest = skipped > 0 ? silence(*context_, from.nb_samples - skipped) : nullptr;
    if (rest) {
      av_samples_copy(rest->extended_data, from.extended_data, 0, skipped, rest->nb_samples, from.ch_layout.nb_channels,
                      context_->sample_fmt);
    }
    const AVFrame& added = rest ? *rest : from;
    *end_ += check(av_audio_fifo_write(queued_.get(), reinterpret_cast<void**>(added.extended_data), added.nb_samples),
                   failure_);
    send_queued(block, sink);
  };
  if (!end_) end_ = frame.pts;
  int64_t gap = frame.pts - *end_;
  if (started_ && std::abs(gap) <= context_->sample_rate / 50) gap = 0;  // Timestamps wander by this much.
  if (last_) {
    gap = std::min(gap, *last_ - *end_);
    frame.nb_samples = static_cast<int>(std::min<int64_t>(frame.nb_samples, *last_ - *end_ - gap));
  }
  if (-gap >= frame.nb_samples) return;
  started_ = true;
  for (; gap > 0; gap -= std::min<int64_t>(gap, block))
    append(*silence(*context_, static_cast<int>(std::min<int64_t>(gap, block))), 0);
  append(frame, static_cast<int>(-gap));
}

void AudioEncoder::send_queued(int least, const PacketSink& sink) {
  const int block = context_->frame_size > 0 ? context_->frame_size : kBlockSamples;
  for (int held = 0; (held = av_audio_fifo_size(queued_.get())) >= least;) {
    const FramePtr frame = silence(*context_, std::min(held, block));
    frame->pts = end_.value_or(0) - held;
    av_audio_fifo_read(queued_.get(), reinterpret_cast<void**>(frame->extended_data), frame->nb_samples);
    encode_frame(*context_, frame.get(), sink, failure_);
  }
}

}  // namespace smashpost::media
