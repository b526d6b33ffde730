#pragma once

#include <cmath>

#include "jobs/footage.h"
#include "media/write/frame_pacer.h"

namespace smashpost {

/// The timestamps of a job's output. They are the input's own, unless the settings retime it.
class OutputClock {
 public:
  /// With `as_whole_run`, the frames of a trimmed job fall where those of a run over the whole input would.
  OutputClock(const Footage& footage, const RetimeSettings& settings, bool as_whole_run);

  [[nodiscard]] const media::VideoTiming& timing() const { return timing_; }
  /// For Processor::set_origin().
  [[nodiscard]] double retimer_origin() const {
    return static_cast<double>(origin_) * av_q2d(timing_.time_base) - start_;
  }
  /// For a frame that the retimer gave for `source`.
  [[nodiscard]] int64_t timestamp_of(const Input& frame, const AVFrame& source) const {
    return step_ > 0 ? origin_ + frame.slot * step_ : source.pts;
  }
  /// From the start of the output, as a player counts them.
  [[nodiscard]] double seconds(int64_t timestamp) const {
    return static_cast<double>(timestamp) * av_q2d(timing_.time_base) - start_;
  }
  /// The same moment in microseconds of the reader's timeline.
  [[nodiscard]] int64_t reader_time(int64_t timestamp) const {
    return std::llround(static_cast<double>(av_rescale_q(timestamp, timing_.time_base, media::kMicroseconds)) *
                        timing_.speed);
  }
  /// The timestamp that is `frames` later.
  [[nodiscard]] int64_t after(int64_t timestamp, int64_t frames) const {
    return timestamp + av_rescale_q(frames, av_inv_q(timing_.rate), timing_.time_base);
  }

 private:
  media::VideoTiming timing_;
  double start_;        ///< The seconds that a player takes off every timestamp.
  int64_t origin_ = 0;  ///< The timestamp of slot 0.
  int64_t step_ = 0;    ///< From slot to slot. It is 0 where there is no retiming.
};

}  // namespace smashpost
