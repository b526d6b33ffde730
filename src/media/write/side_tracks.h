#pragma once

#include <functional>
#include <set>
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
  /// `shift` is the microseconds that the video's encoder takes off its times. `add_video` is called where the video
  /// comes among the streams.
  SideTracks(const VideoReader& reader, const Target& target, Muxer& muxer, int64_t shift,
             const std::function<void()>& add_video, Log log);

  /// Call it once the muxer has started.
  void start();

  void write(const AVPacket& packet);
  void finish();
  [[nodiscard]] std::vector<TrackCount> counts() const;

 private:
  struct Route {
    std::unique_ptr<Track> track;
    int64_t shift = 0;  ///< In the stream's time base.
    double speed = 1;
    AVRational time_base{};
    TrackCount count;
    AVCodecID codec = AV_CODEC_ID_NONE;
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
  std::set<int> known_;  ///< These are the streams that the input had at the start.
  std::vector<Route> routes_;
};

}  // namespace smashpost::media
