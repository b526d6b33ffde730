#include "media/write/stretcher.h"

#include <algorithm>
#include <bit>
#include <numbers>

namespace smashpost::media {

Stretcher::Stretcher(const AVCodecContext& form, double speed)
    : form_(allocated(avcodec_alloc_context3(nullptr))),
      speed_(speed),
      size_(static_cast<int>(
          std::bit_ceil(std::max(static_cast<unsigned>(form.sample_rate) / 32, 64U)))),  // About 40 ms.
      hop_(size_ / 4),
      shape_(size_),
      channels_(form.ch_layout.nb_channels,
                {{}, std::vector<float>(size_), Spectrum(size_), Spectrum(size_), Spectrum(size_)}),
      scratch_(size_) {
  form_->sample_fmt = AV_SAMPLE_FMT_FLTP;
  form_->sample_rate = form.sample_rate;
  av_channel_layout_copy(&form_->ch_layout, &form.ch_layout);
  for (Transform* transform : {&forward_, &inverse_}) {
    AVTXContext* context = nullptr;
    const float scale = 1;
    check(av_tx_init(&context, &transform->run, AV_TX_FLOAT_FFT, transform == &inverse_ ? 1 : 0, size_, &scale,
                     AV_TX_UNALIGNED),
          "-speed");
    transform->context.reset(context);
  }
  for (int i = 0; i < size_; ++i)
    shape_[i] = static_cast<float>(0.5 - 0.5 * std::cos(2 * std::numbers::pi * i / size_));
}

void Stretcher::send(const AVFrame* frame, const SoundSink& sink) {
  if (frame == nullptr) {
    const int64_t length = std::llround(static_cast<double>(taken_) / speed_);
    while (start_ && window_ * hop_ - size_ / 2 < length) write_window(length, sink);
    return;
  }
  if (!start_) start_ = std::llround(static_cast<double>(frame->pts) / speed_);
  for (size_t c = 0; c < channels_.size(); ++c) {
    const auto* samples = reinterpret_cast<const float*>(frame->extended_data[c]);
    channels_[c].input.insert(channels_[c].input.end(), samples, samples + frame->nb_samples);
  }
  taken_ += frame->nb_samples;
  while (centre_of(window_) + size_ / 2 <= taken_) write_window(INT64_MAX, sink);
  const int64_t needed = std::clamp(centre_of(window_) - hop_ - size_ / 2, dropped_, taken_);
  for (Channel& channel : channels_)
    channel.input.erase(channel.input.begin(), channel.input.begin() + (needed - dropped_));
  dropped_ = needed;
}

void Stretcher::analyse(const Channel& channel, int64_t centre, Spectrum& spectrum) {
  for (int i = 0; i < size_; ++i) {
    const int64_t sample = centre - size_ / 2 + i;
    scratch_[i] = sample >= dropped_ && sample < taken_ ? channel.input[sample - dropped_] * shape_[i] : 0;
  }
  forward_.run(forward_.context.get(), spectrum.data(), scratch_.data(), sizeof(scratch_[0]));
}

void Stretcher::lock_phases() {
  const int bins = size_ / 2;
  std::vector<float> power(bins + 1);
  for (const Channel& channel : channels_) {
    for (int bin = 0; bin <= bins; ++bin) power[bin] += std::norm(channel.now[bin]);
  }
  // A peak's bins reach from one trough to the next. All the channels turn alike, which keeps each sound in its place.
  for (int first = 1, end = 0; first < bins; first = end) {
    int peak = first;
    while (peak + 1 < bins && power[peak + 1] >= power[peak]) ++peak;
    end = peak + 1;
    while (end < bins && power[end] < power[end - 1]) ++end;
    std::complex<float> turn;
    for (const Channel& channel : channels_) turn += channel.written[peak] * std::conj(channel.before[peak]);
    if (!std::isnormal(std::abs(turn))) continue;
    turn /= std::abs(turn);
    for (Channel& channel : channels_) {
      for (int bin = first; bin < end; ++bin) {
        channel.now[bin] *= turn;
        channel.now[size_ - bin] = std::conj(channel.now[bin]);
      }
    }
  }
}

/// It gives no more of the output than its first `most` samples.
void Stretcher::write_window(int64_t most, const SoundSink& sink) {
  for (Channel& channel : channels_) {
    analyse(channel, centre_of(window_), channel.now);
    analyse(channel, centre_of(window_) - hop_, channel.before);
  }
  lock_phases();
  const int64_t first = window_++ * hop_ - size_ / 2;
  FramePtr frame = silence(*form_, hop_);
  const float gain = 1 / (1.5F * static_cast<float>(size_));  // The squares of four overlapping windows add up to 1.5.
  for (size_t c = 0; c < channels_.size(); ++c) {
    Channel& channel = channels_[c];
    channel.written = channel.now;
    inverse_.run(inverse_.context.get(), scratch_.data(), channel.now.data(), sizeof(scratch_[0]));
    for (int i = 0; i < size_; ++i) channel.sum[i] += scratch_[i].real() * shape_[i] * gain;
    std::copy_n(channel.sum.begin(), hop_, reinterpret_cast<float*>(frame->extended_data[c]));
    std::fill(std::shift_left(channel.sum.begin(), channel.sum.end(), hop_), channel.sum.end(), 0.0F);
  }
  if (first < 0) return;
  frame->pts = frame->best_effort_timestamp = start_.value_or(0) + first;
  frame->nb_samples = static_cast<int>(std::min<int64_t>(hop_, most - first));
  sink(std::move(frame));
}

}  // namespace smashpost::media
