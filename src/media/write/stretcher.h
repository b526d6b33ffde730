#pragma once

#include <cmath>
#include <complex>
#include <vector>

#include "media/write/sound_run.h"

extern "C" {
#include <libavutil/tx.h>
}

namespace smashpost::media {

/// Changes the speed of sound and keeps its pitch. It is a phase vocoder with the identity phase locking of Laroche and
/// Dolson, "Improved phase vocoder time-scale modification of audio" (1999).
///
/// Each window of the output is made from the input at exactly the time that the speed gives it. FFmpeg's atempo and
/// rubberband filters put a sound early by an amount that depends on the sound, and at a tenth of the speed that is
/// between 30 and 270 ms.
class Stretcher {
 public:
  /// `form` gives the rate and the layout.
  Stretcher(const AVCodecContext& form, double speed);

  /// This is the form of the frames that it takes and gives.
  [[nodiscard]] const AVCodecContext& form() const { return *form_; }

  /// Takes the next frame of a SoundRun, or null for the end.
  void send(const AVFrame* frame, const SoundSink& sink);

 private:
  using Spectrum = std::vector<std::complex<float>>;
  struct Channel {
    std::vector<float> input;  ///< It starts at the sample `dropped_`.
    std::vector<float> sum;    ///< These are the windows of the output so far, from the start of the next one.
    Spectrum written;          ///< That of the last window of the output.
    Spectrum now;
    Spectrum before;  ///< That of the input one hop before `now`.
  };
  struct Transform {
    Handle<AVTXContext, av_tx_uninit> context;
    av_tx_fn run = nullptr;
  };

  [[nodiscard]] int64_t centre_of(int64_t window) const {
    return std::llround(static_cast<double>(window * hop_) * speed_);
  }
  void analyse(const Channel& channel, int64_t centre, Spectrum& spectrum);
  /// Turns the phases of `now`, so that each peak goes on from where it was in the last window.
  void lock_phases();
  void write_window(int64_t most, const SoundSink& sink);

  CodecPtr form_;
  double speed_;
  int size_;
  int hop_;
  Transform forward_;
  Transform inverse_;
  std::vector<float> shape_;
  std::vector<Channel> channels_;
  Spectrum scratch_;
  std::optional<int64_t> start_;  ///< This is the output's first sample.
  int64_t taken_ = 0;
  int64_t dropped_ = 0;
  int64_t window_ = -1;  ///< The first that reaches the output's start is centred one hop before it.
};

}  // namespace smashpost::media
