#pragma once

#include <cmath>
#include <memory>

#include <optional>
#include "media/write/muxer.h"

namespace smashpost::media {

/// Carries one stream that is not the video from the input to the output.
class Track {
 public:
  virtual ~Track() = default;
  /// `packet` is in the input stream's time base, on the output's timeline. Null marks the end.
  virtual void write(AVPacket* packet) = 0;
  /// Whether more packets could still add to what its filters must give.
  [[nodiscard]] virtual bool wants_more() const { return false; }
};

/// A time or a length of the input, as it is in an output that plays `speed` times as fast.
inline int64_t at_speed(int64_t time, double speed) {
  return speed == 1 || time == AV_NOPTS_VALUE ? time : std::llround(static_cast<double>(time) / speed);
}

struct Destination {
  const Target& target;
  Muxer& muxer;
  std::string input_name;
  Log log;
  double speed = 1;                    ///< Sound retimes itself, and the other tracks get their packets retimed.
  std::optional<int64_t> sound_end{};  ///< Converted sound is cut off here, in microseconds before any change of speed.
};

// Each fills in the codec and time base of `output`.
std::unique_ptr<Track> copy_track(const AVStream& input, AVStream& output, Muxer& muxer);
/// Copies packets, and keeps each where it was heard: see docs/recordings.md.
std::unique_ptr<Track> copy_sound(const AVStream& input, AVStream& output, const Destination& to);
std::unique_ptr<Track> convert_audio(const AVStream& input, const AVCodec& encoder, AVStream& output,
                                     const Destination& to);
std::unique_ptr<Track> convert_subtitles(const AVStream& input, const AVCodec& encoder, AVStream& output, Muxer& muxer,
                                         const std::string& name);

}  // namespace smashpost::media
