#include "media/write/audio_encoder.h"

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

AudioEncoder::AudioEncoder(CodecPtr context, AVRational frame_base, std::optional<int64_t> start, std::string failure,
                           const std::string& filters)
    : context_(std::move(context)),
      failure_(std::move(failure)),
      run_(*context_, frame_base, start, failure_, filters) {
  context_->time_base = {1, context_->sample_rate};
  take_logged_error();
  check(avcodec_open2(context_.get(), nullptr, nullptr), failure_);
  queued_.reset(allocated(av_audio_fifo_alloc(context_->sample_fmt, context_->ch_layout.nb_channels, kBlockSamples)));
}

void AudioEncoder::encode(FramePtr frame, const PacketSink& sink) {
  const bool is_end = !frame;
  run_.send(std::move(frame), [&](const FramePtr& next) {
    end_ = next->pts + next->nb_samples;
    check(av_audio_fifo_write(queued_.get(), reinterpret_cast<void**>(next->extended_data), next->nb_samples),
          failure_);
    send_queued(context_->frame_size > 0 ? context_->frame_size : kBlockSamples, sink);
  });
  if (!is_end) return;
  send_queued(1, sink);
  encode_frame(*context_, nullptr, sink, failure_);
}

void AudioEncoder::send_queued(int least, const PacketSink& sink) {
  const int block = context_->frame_size > 0 ? context_->frame_size : kBlockSamples;
  for (int held = 0; (held = av_audio_fifo_size(queued_.get())) >= least;) {
    const FramePtr frame = silence(*context_, std::min(held, block));
    frame->pts = end_ - held;
    av_audio_fifo_read(queued_.get(), reinterpret_cast<void**>(frame->extended_data), frame->nb_samples);
    encode_frame(*context_, frame.get(), sink, failure_);
  }
}

}  // namespace smashpost::media
