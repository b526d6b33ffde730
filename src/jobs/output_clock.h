#pragma once

#include <cmath>

#include "config/retime_settings.h"
#include "jobs/footage.h"
#include "media/write/frame_pacer.h"

namespace smashpost {

/// The timestamps of a job's output. They are the input's own, unless the settings retime it.
class OutputClock {
 public:
  /// With `as_whole_run`, the frames of a trimmed job fall where those of a run over the whole input would.
  OutputClock(const Footage& footage, const RetimeSettings& settings, bool as_whole_run);

  [[nodiscard]] const media::VideoTiming& timing() const { return timing_; }
  /// Returns the time that a constant rate's frames are counted from.
  [[nodiscard]] OutputTime origin() const { return time_of(origin_); }
  /// The frame must have been edited.
  [[nodiscard]] int64_t timestamp_of(const Frame& frame) const {
    return step_ > 0 ? origin_ + frame.slot * step_ : Footage::decoded(frame).pts;
  }
  [[nodiscard]] OutputTime time_of(int64_t timestamp) const {
    return OutputTime(media::as_duration(timestamp, timing_.time_base) - start_);
  }
  /// Returns the timestamp that is `frames` later.
  [[nodiscard]] int64_t after(int64_t timestamp, int64_t frames) const {
    return timestamp + av_rescale_q(frames, av_inv_q(timing_.rate), timing_.time_base);
  }

 private:
  media::VideoTiming timing_;
  Duration start_;      ///< A player takes this off every timestamp.
  int64_t origin_ = 0;  ///< Slot 0 has this timestamp.
  int64_t step_ = 0;    ///< Slots are this far apart. It is 0 where there is no retiming.
};

}  // namespace smashpost
