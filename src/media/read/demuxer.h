#pragma once

#include <functional>
#include <string>
#include <vector>

#include <stop_token>
#include "base/file.h"
#include "media/av.h"
#include "media/options.h"
#include "media/read/animated_webp.h"
#include "media/read/clock_mender.h"
#include "media/read/free_clock.h"
#include "media/read/raw_frames.h"
#include "platform/files.h"

namespace smashpost::media {

/// An open input. A name is always a local file, never a URL, and a playlist may name only local files.
class Demuxer {
 public:
  /// `-` is stdin. Throws unless the input has a video stream.
  Demuxer(const std::string& path, const InputOptions& options, std::stop_token stop);
  Demuxer(const Demuxer&) = delete;
  Demuxer& operator=(const Demuxer&) = delete;

  /// Gives `take` every packet of the input as it is stored. It decodes nothing, whereas the constructor decodes the
  /// first frames to learn about the streams.
  static void for_each_packet(const std::string& path, const InputOptions& options, std::stop_token stop,
                              const std::function<void(const AVPacket&)>& take);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] AVFormatContext& context() const { return *context_; }
  [[nodiscard]] AVStream& video() const { return *video_; }
  /// The files it reads.
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  [[nodiscard]] bool is_pipe() const { return static_cast<bool>(pipe_); }
  /// Whether a stop has cut a file short. A pipe is not cut short: it ends with what it already holds.
  [[nodiscard]] bool is_stopped() const { return stop_.stop_requested() && !is_pipe(); }
  [[nodiscard]] bool is_still() const { return still_; }
  /// When the earliest stream starts, in microseconds.
  [[nodiscard]] int64_t start_time() const { return context_->start_time == AV_NOPTS_VALUE ? 0 : context_->start_time; }
  /// Whether timestamps come from a free-running clock that may jump, as in MPEG-TS.
  [[nodiscard]] bool has_free_clock() const { return (context_->iformat->flags & AVFMT_TS_DISCONT) != 0; }

  /// Null at the end. Timestamps that are damaged, or that jump, are mended.
  PacketPtr read();
  /// What was wrong with the input since the last call, or empty.
  std::string take_damage() { return std::exchange(damage_, ""); }
  /// What was wrong with its timestamps since the last call, or empty.
  std::string take_repair() { return mender_.take_repair(); }
  /// Says what it chose or found on opening.
  void announce(const Log& log) const;
  /// The streams that `-map` picks, in order. It is empty where all are kept.
  [[nodiscard]] const std::vector<int>& mapped() const { return mapped_; }
  [[nodiscard]] bool is(std::string_view format) const {
    return std::string_view(context_->iformat->name).starts_with(format);
  }
  /// Has it watch another token, for a reader that takes it over.
  void watch(std::stop_token stop) { stop_ = std::move(stop); }
  /// Raw frames are read into `memory` from now on. It may be null.
  void read_into(std::shared_ptr<const MappedMemory> memory) { raw_frames_.read_into(std::move(memory)); }
  /// Shares the video's index with other demuxers of this file: whichever of the two is shorter gets the other's
  /// entries.
  void merge_index(std::vector<AVIndexEntry>& shared);
  /// To a key frame at or before `time`, in microseconds. False when the input cannot seek.
  bool seek(int64_t time);

 private:
  struct FreeIo {
    void operator()(AVIOContext* io) const;
  };

  struct Unprobed {};

  /// Reads only the input's header.
  Demuxer(const std::string& path, const InputOptions& options, std::stop_token stop, Unprobed);
  std::string locate(const std::string& path, int start_number, const AVInputFormat*& format, Dictionary& settings);
  void open_pipe(const std::string& path);
  static int read_pipe(void* self, uint8_t* buffer, int size);
  void find_video(const std::vector<std::string>& maps);
  void pick_video(const std::vector<std::string>& maps);
  PacketPtr read_stored();
  PacketPtr read_listed_file();

  std::string name_;
  std::stop_token stop_;
  std::vector<std::string> files_;
  platform::File pipe_;
  std::unique_ptr<AVIOContext, FreeIo> pipe_io_;
  Handle<AVFormatContext, avformat_close_input> context_;
  RawFrames raw_frames_;
  std::unique_ptr<AnimatedWebp> animation_;
  AVStream* video_ = nullptr;
  bool still_ = false;
  std::string damage_;
  FreeClock clock_;
  ClockMender mender_;
  std::vector<int> mapped_;
  std::vector<std::string> gaps_;  ///< The numbers that a sequence lacks. FFmpeg would stop at the first.
  int64_t next_file_ = 0;
  int64_t bytes_after_stop_ = 0;
};

}  // namespace smashpost::media
