#pragma once

#include <memory>

#include "media/write/muxer.h"

namespace smashpost::media {

/// Carries one stream that is not the video from the input to the output.
class Track {
 public:
  virtual ~Track() = default;
  /// `packet` is in the input stream's time base, on the output's timeline. Null marks the end.
  virtual void write(AVPacket* packet) = 0;
};

struct Destination {
  const Target& target;
  Muxer& muxer;
  std::string input_name;
  Log log;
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
