#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>

#include "media/av.h"

namespace smashpost::media {

/// Mends the timestamps of a container that is meant to have one steady clock, such as Matroska or FLV.
///
/// Where a packet's time is not near the one before it, this reads ahead to see what kind of jump it is:
///
/// - If the track soon returns to its old clock, the packets between have damaged times, and are put back in line.
/// - If it goes back for good, the clock has restarted, as in two recordings that were joined. All tracks go on from
///   where the longest one ended.
/// - If it goes forward alone, past the file's end or by more than an hour, the jump is closed. Any other gap is real.
class ClockMender {
 public:
  /// Gives the file's next packet, or null at the end.
  using Source = std::function<PacketPtr()>;

  PacketPtr next(const AVFormatContext& input, const Source& source);
  /// What has been mended since the last call, as part of a sentence, or empty.
  std::string take_repair() { return std::exchange(repair_, ""); }
  /// Says that the next packet does not follow the last, as after a seek.
  void forget();

 private:
  // Times are in microseconds.
  struct Clock {
    int64_t offset = 0;
    int64_t top = AV_NOPTS_VALUE;  ///< Where the latest packet so far ends, after the offset.
    std::deque<int64_t> recent;    ///< The last few packets' times, after the offset.
    bool timed = false;            ///< The last packet had a presentation time.
  };
  /// How far a track's packets may lie from where they are expected.
  struct Pace {
    int64_t step;
    int64_t early;
    int64_t late;
  };

  [[nodiscard]] const AVStream& stream_of(const AVPacket& packet) const {
    return *input_->streams[packet.stream_index];
  }
  [[nodiscard]] int64_t time_of(const AVPacket& packet) const;
  [[nodiscard]] Pace pace_of(const AVPacket& packet) const;
  void move(AVPacket& packet, int64_t by) const;
  /// The packet that is `index` places after the next one. It is null past the end, or too far ahead.
  AVPacket* ahead(size_t index);
  void place_negative_start();
  bool mend_excursion(Clock& clock, const Pace& pace);
  [[nodiscard]] int64_t missing_time(const Clock& clock, const Pace& pace);
  void follow_jump(Clock& clock);
  bool others_stay(int64_t time);

  const AVFormatContext* input_ = nullptr;
  const Source* source_ = nullptr;
  std::deque<PacketPtr> queue_;
  int64_t queued_bytes_ = 0;
  std::map<int, Clock> clocks_;
  int64_t newest_offset_ = 0;
  int64_t latest_ = AV_NOPTS_VALUE;  ///< How far any track has come.
  int64_t untimed_at_start_ = 0;     ///< Frames from before 0 that are still to come.
  bool started_ = false;
  bool sought_ = false;
  std::string repair_;
};

}  // namespace smashpost::media
