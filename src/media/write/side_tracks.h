#pragma once

#include <map>

#include "media/read/video_reader.h"
#include "media/write/track.h"

namespace smashpost::media {

/// What came in for one track, and what went out.
struct TrackCount {
  int input = 0;  ///< The stream's index.
  int output = 0;
  AVMediaType type = AVMEDIA_TYPE_UNKNOWN;
  Tally read;
  Tally written;
};

/// Everything in an input besides its video: audio, subtitles, attachments, chapters and tags. Each is copied, or
/// converted where the container cannot hold it, or else named in a warning.
class SideTracks {
 public:
  /// `shift` is the microseconds that the video's encoder takes off its times.
  SideTracks(const VideoReader& reader, const Target& target, Muxer& muxer, int64_t shift, Log log);

  /// Call it once the muxer has started.
  void start();

  void write(AVPacket& packet);
  /// A packet's time in the output. It is minus infinity where that is not known.
  [[nodiscard]] double seconds_of(const AVPacket& packet) const;
  void finish();
  [[nodiscard]] std::vector<TrackCount> counts() const;

 private:
  struct Route {
    std::unique_ptr<Track> track;  ///< Null for a stream that is left out.
    int64_t shift = 0;             ///< In the stream's time base.
    double speed = 1;
    AVRational time_base{};
    TrackCount count;
  };

  std::unique_ptr<Track> open(const AVStream& input);
  std::unique_ptr<Track> open_sound(const AVStream& input);
  void keep_cover(const AVStream& input);
  AVStream& add_stream(const AVStream& input);
  void leave_out(const AVStream& input) const;

  Destination to_;
  const VideoReader& reader_;
  int sound_tracks_ = 0;
  std::vector<std::pair<PacketPtr, const AVStream*>> covers_;
  std::map<int, Route> routes_;
};

struct Chapter {
  SourceTime start;
  SourceTime end;
  std::string title;
};

/// Adds the chapters that the reader's edit list plays any of, at their times in the output.
void add_chapters(const std::vector<Chapter>& chapters, const VideoReader& reader, AVFormatContext& output);

/// Copies a stream's name, language and flags, less the tags that describe its old encoding.
void copy_stream_tags(const AVStream& input, AVStream& output, const Target& target);

}  // namespace smashpost::media
