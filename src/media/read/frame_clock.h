#pragma once

#include <cstdint>
#include <vector>

#include <optional>
#include "media/av.h"

namespace smashpost::media {

/// Gives a constant-rate stream its exact timestamps back.
///
/// MKV and FLV store milliseconds, so 60 fps comes as steps of 17, 16, 17, which editors take for a variable rate.
/// Timestamps within a millisecond of a constant rate's are moved onto it. The first that is not ends that for good,
/// so a truly variable stream keeps its own.
class FrameClock {
 public:
  /// `sample` holds the stream's first timestamps, in any order; it may be empty. With `evens_jitter`, times that are
  /// off a constant rate by up to a third of a frame are moved onto it too.
  FrameClock(AVRational time_base, AVRational declared_rate, std::vector<int64_t> sample, bool evens_jitter = false);

  /// Returns the clock of a stream whose rate is known to vary about `mean`.
  static FrameClock varying(AVRational time_base, AVRational mean);

  /// Fine enough for both the stream's timestamps and the rate's.
  [[nodiscard]] AVRational time_base() const { return time_base_; }
  [[nodiscard]] AVRational rate() const { return rate_; }
  [[nodiscard]] bool constant() const { return constant_; }
  /// A frame's timestamp in time_base(), always later than the one before. A missing one follows on from that.
  int64_t next(int64_t timestamp);

 private:
  AVRational stream_base_;
  AVRational time_base_;
  AVRational rate_;
  bool constant_ = false;
  std::optional<double> phase_;  ///< Where jitter is evened, the steps lie this many seconds after the first frame.
  int64_t first_ = AV_NOPTS_VALUE;
  int64_t origin_ = AV_NOPTS_VALUE;
  int64_t last_ = AV_NOPTS_VALUE;
};

}  // namespace smashpost::media
