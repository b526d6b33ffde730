#pragma once

#include <optional>
#include <vector>

#include <atomic>
#include <cmath>
#include "base/error.h"
#include "media/read/decoder.h"
#include "media/read/demuxer.h"
#include "media/read/frame_clock.h"
#include "media/read/icc.h"
#include "media/read/input_cache.h"
#include "media/read/late_tracks.h"
#include "media/read/matroska_picture.h"
#include "media/read/packet_skipper.h"
#include "media/read/reader_setup.h"
#include "media/read/video_filters.h"
#include "time/edit_list.h"

namespace smashpost::media {

/// The next stretch of an input: a frame, the other tracks' packets that came before it, or both.
struct Chunk {
  FramePtr frame;
  std::vector<PacketPtr> packets;
};

/// What was read of the video, for the check that nothing is lost. Times are in microseconds of the output's timeline.
struct VideoTally {
  int64_t packets = 0;  ///< Those that were decoded, and should each give a frame.
  int64_t frames = 0;
  int64_t kept = 0;      ///< Frames within the trim.
  int64_t filtered = 0;  ///< Frames out of `-vf`.
  int64_t kept_end = 0;
  int64_t filtered_end = 0;
  bool damaged = false;         ///< The user has been told of damage.
  bool mended = false;          ///< Or of a clock that was mended.
  bool reached_end = false;     ///< The file was read to its end.
  std::map<int, int64_t> ends;  ///< How far the packets of each stream reach, on the input's timeline.
};

/// Reads the part of an input that an edit list covers, as frames of one size that the engine takes. One thread at a
/// time may call it.
class VideoReader {
 public:
  /// Reads up to the first frame. An input that has none is an Error.
  VideoReader(const std::string& path, const ReaderSetup& setup, Log log);
  VideoReader(const VideoReader&) = delete;
  VideoReader& operator=(const VideoReader&) = delete;
  ~VideoReader();

  /// Empty at the end.
  std::optional<Chunk> next();
  /// The next frame alone; null at the end.
  FramePtr next_frame();

  /// Returns the other tracks' packets about as far as `time`, for a caller that has its frames from elsewhere. It
  /// takes the place of next(), and no more frames are decoded.
  std::vector<PacketPtr> packets_until(SourceTime time);
  /// Spares it from decoding most frames before `time`. Some of those may still come.
  void skip_to(SourceTime time);
  [[nodiscard]] const VideoTally& tally() const { return tally_; }
  [[nodiscard]] bool finished() const { return finished_; }
  /// Ends the edit list no later than `time`.
  void end_at(SourceTime time);
  /// Returns where the sound must end after `-af`, in microseconds on the input's clock, if it has such a bound.
  [[nodiscard]] std::optional<int64_t> sound_bound() const {
    const bool is_bounded = setup_.filters_sound ? feed_end_.has_value() : end_ != INT64_MAX;
    return is_bounded ? std::optional(setup_.filters_sound ? end_ : other_end()) : std::nullopt;
  }
  /// Says that `-af` has given all that is wanted of every track. Any thread may call it.
  void note_sound_is_whole() const { sound_is_whole_ = true; }

  [[nodiscard]] const ReaderSetup& setup() const { return setup_; }
  [[nodiscard]] const Demuxer& input() const { return demuxer_; }
  /// Every stream of the input, by index. It needs `wants_packets`.
  [[nodiscard]] const std::vector<const AVStream*>& streams() const { return tracks_.value().streams(); }
  /// The first frame's size, format and tags, without its pixels.
  [[nodiscard]] const AVFrame& model() const { return *model_; }
  [[nodiscard]] AVPixelFormat source_format() const { return filters_.source_format(); }
  [[nodiscard]] AVRational time_base() const { return filters_.time_base(); }
  [[nodiscard]] AVRational rate() const { return filters_.rate(); }
  /// Ahead of `-vf`.
  [[nodiscard]] AVRational source_rate() const { return clock_.rate(); }
  [[nodiscard]] bool constant_rate() const { return constant_rate_; }
  /// Microseconds taken off every timestamp: none, unless `-ss` is given or the input's clock is free-running.
  [[nodiscard]] int64_t shift() const { return shift_; }
  /// Returns the edit list as it is followed, which is what the picture, the other tracks and the chapters all go by.
  [[nodiscard]] EditList edits() const;
  /// Returns what the output's timestamps read at its start. It is 0 unless the input's own are kept, and start later.
  [[nodiscard]] Duration output_start() const;
  /// Returns the time of a frame that has this timestamp.
  [[nodiscard]] SourceTime source_time(int64_t timestamp) const {
    const int64_t shift = av_rescale_q(shift_, kMicroseconds, clock_.time_base());
    return SourceTime(as_duration(timestamp, time_base()) + as_duration(shift, clock_.time_base()) -
                      as_duration(demuxer_.start_time()));
  }
  /// How long the trimmed input is, or 0 when it does not say.
  [[nodiscard]] double expected_seconds() const { return expected_seconds_; }
  /// Returns a frame's source_time() in seconds.
  [[nodiscard]] double source_seconds(const AVFrame& frame) const {
    const auto shift = static_cast<double>(av_rescale_q(shift_, kMicroseconds, clock_.time_base()));
    return static_cast<double>(frame.pts) * av_q2d(time_base()) + shift * av_q2d(clock_.time_base()) -
           static_cast<double>(demuxer_.start_time()) / kSecond;
  }
  /// Returns when the recording shows this frame, which is what the scans and their timelines count. It differs
  /// from source_seconds() where `-vf` has retimed the frame.
  [[nodiscard]] double recorded_seconds(const AVFrame& frame) const;
  /// The same for the video's very first frame. It is above 0 where the sound starts first.
  [[nodiscard]] double video_start() const {
    const AVStream& video = demuxer_.video();
    if (video.start_time == AV_NOPTS_VALUE) return 0;
    return static_cast<double>(video.start_time) * av_q2d(video.time_base) -
           static_cast<double>(demuxer_.start_time()) / kSecond;
  }
  /// How far the packets so far reach, in the same seconds.
  [[nodiscard]] double seconds_read() const { return static_cast<double>(reached_ - demuxer_.start_time()) / kSecond; }
  /// Whether frames keep their times when others are passed over, by a seek or by decoding key frames alone.
  [[nodiscard]] bool can_skim() const {
    return !demuxer_.is_pipe() && setup_.options.filters.empty() && demuxer_.video().start_time != AV_NOPTS_VALUE;
  }
  /// Until next() is first called, the frame that it will give.
  [[nodiscard]] const AVFrame* first_frame() const { return first_ ? first_->frame.get() : nullptr; }

 private:
  [[nodiscard]] int64_t on_input_clock(SourceTime time) const {
    return demuxer_.start_time() + as_microseconds(time.time_since_epoch());
  }
  /// These say how far the input's picture, its sound and its other tracks are to be read.
  [[nodiscard]] int64_t other_end() const { return std::min(end_, feed_end_.value_or(end_)); }
  [[nodiscard]] int64_t picture_end() const {
    return decodes_ && !setup_.options.filters.empty() ? feed_end_.value_or(end_) : other_end();
  }
  [[nodiscard]] int64_t sound_end() const {
    return setup_.filters_sound && !sound_is_whole_ ? feed_end_.value_or(end_) : other_end();
  }
  /// Counts a frame that the filters have given, or returns false if it is not wanted.
  bool admit(const AVFrame& frame);
  void end_picture();
  void go_to_start();
  void read_packet();
  /// Decodes a packet, or leaves it for a later reader.
  void decode_or_leave(PacketPtr packet);
  bool is_skimmed_over(const AVPacket& packet, int64_t time);
  void decode(const AVPacket& packet);
  void take_frames();
  void accept(FramePtr frame);
  void read_video(PacketPtr packet, int64_t time);
  void keep_packet(PacketPtr packet, int64_t time);
  [[nodiscard]] bool has_all_sound() const;
  void hold_frame(int64_t until);
  void pass_on(FramePtr frame);
  /// Starts the deinterlacer if this frame shows that one is needed.
  void settle_fields(const AVFrame& frame);
  void finish();
  void report(const std::string& damage, int64_t time);

  ReaderSetup setup_;
  Log log_;
  std::shared_ptr<InputCache> cache_;
  std::unique_ptr<Decoding> decoding_;
  Demuxer& demuxer_ = decoding_->demuxer;
  Decoder& decoder_ = decoding_->decoder;
  bool parks_ = false;                             ///< The decoder is to be left fit for a later reader.
  bool passed_end_ = false;                        ///< A frame past the end has come out of it.
  std::optional<std::vector<int64_t>> key_times_;  ///< It collects these if it reads from the very start.
  FrameClock clock_;
  VideoFilters filters_;
  IccConverter profile_{demuxer_.name(), log_};
  std::optional<LateTracks> tracks_;
  std::optional<MatroskaPicture> shown_;
  std::optional<PacketSkipper> skipper_;
  std::deque<PacketPtr> waiting_;  ///< What the skipper held.
  FramePtr latest_;  ///< The last frame decoded, while it may turn out to be held across the start or the end.
  int64_t latest_time_ = 0;
  int64_t video_end_ = INT64_MIN;  ///< Where the latest video packet stops showing.
  VideoTally tally_;
  FramePtr model_;
  std::optional<Chunk> first_;
  std::vector<PacketPtr> packets_;
  bool constant_rate_ = false;
  double expected_seconds_ = 0;
  // Microseconds on the input's timeline.
  int64_t shift_ = 0;
  int64_t start_ = INT64_MIN;
  int64_t end_ = INT64_MAX;
  std::optional<int64_t> feed_end_;  ///< This is ReaderSetup::graphs_read_until.
  int64_t reached_ = 0;
  int64_t reported_ = INT64_MIN;
  int64_t next_key_frame_ = INT64_MIN;
  int64_t quiet_until_ = INT64_MIN;  ///< Damage before this comes from starting to decode in mid-stream.
  int reports_ = 0;
  std::string first_damage_;
  bool finished_ = false;
  bool decodes_ = true;
  bool knows_fields_ = false;
  double latest_recorded_ = -INFINITY;
  mutable std::atomic<bool> sound_is_whole_ = false;
};

}  // namespace smashpost::media
