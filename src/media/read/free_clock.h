#pragma once

#include <map>

#include "media/av.h"

namespace smashpost::media {

/// Closes the jumps in a clock that runs free, as MPEG-TS's does. A stream that pauses while the others go on keeps
/// its gap.
class FreeClock {
 public:
  void restamp(AVPacket& packet, const AVStream& stream);

 private:
  // Times are in microseconds, after the offset.
  struct Continuity {
    int64_t expected = AV_NOPTS_VALUE;
    int64_t offset = 0;
    int64_t next_stamp = AV_NOPTS_VALUE;  ///< In the stream's time base, before the offset.
  };

  void follow(Continuity& clock, int64_t time);

  std::map<int, Continuity> clocks_;
  int64_t newest_offset_ = 0;
  int64_t latest_ = INT64_MIN;  ///< How far any stream has come.
};

}  // namespace smashpost::media
