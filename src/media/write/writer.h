#pragma once

#include <optional>

#include "media/frames.h"
#include "media/write/chapters.h"
#include "media/write/image_files.h"
#include "media/write/journal.h"
#include "media/write/side_tracks.h"
#include "media/write/video_encoder.h"

namespace smashpost::media {

/// The blank frames that the engine draws a target's picture into.
class Canvas {
 public:
  Canvas(const Target& target, const VideoReader& reader, Size size, bool stretched);

  /// What will be encoded. The engine's own frames differ from it only where it cannot write that pixel format.
  [[nodiscard]] const AVFrame& model() const { return *model_; }
  [[nodiscard]] Format format() const { return format_of(*drawn_); }
  /// A frame with `input`'s field order and captions.
  [[nodiscard]] FramePtr frame_for(const AVFrame& input, int64_t timestamp) const;

 private:
  FramePtr model_;
  FramePtr drawn_;
  FramePool pool_;
};

/// Encodes processed frames and writes them, with the rest of the input, to a target.
class Writer {
 public:
  struct Setup {
    const Overwrite& overwrite;
    int threads = 0;
    std::vector<Chapter> chapters;  ///< They are written only if the input has none of its own.
    bool journal_only = false;      ///< It writes no output, as for one piece of a job.
  };

  Writer(const Target& target, const VideoReader& reader, const Canvas& canvas, const VideoTiming& timing,
         const Setup& setup, const Log& log);

  /// Differs between two encoders whose packets cannot follow each other. It is empty where no journal can be kept.
  [[nodiscard]] std::string stream_signature() const;
  /// Starts the video with the first `bytes` of a journal, after any that were given before. Call it ahead of write().
  void replay(const std::string& journal, int64_t bytes) { replays_.emplace_back(journal, bytes); }
  /// From now on, each encoded packet is also added to this journal, which must outlive the writer.
  void keep(JournalWriter& journal) { journal_ = &journal; }

  void write(Chunk chunk);
  /// Writes the last of the output, and returns where its first file waits for its name.
  std::string complete();
  /// Gives the completed output its name.
  void commit();

  /// Of the video, which is first, and of each other track that is written. Call it after complete().
  [[nodiscard]] std::vector<TrackCount> counts() const;
  [[nodiscard]] int64_t bytes_so_far() const { return muxer_ ? avio_tell(muxer_->context().pb) : 0; }

 private:
  void add_video_stream(const Target& target, const VideoReader& reader, const VideoTiming& timing);
  void encode(FramePtr frame);
  /// `time` is in seconds of the output.
  void replay_until(double time);

  std::string path_;
  bool can_be_joined_;
  std::optional<VideoEncoder> encoder_;
  std::optional<ImageFiles> images_;
  std::optional<Muxer> muxer_;
  std::optional<SideTracks> tracks_;
  AVStream* video_ = nullptr;
  int64_t frames_ = 0;
  JournalWriter* journal_ = nullptr;
  std::deque<std::pair<std::string, int64_t>> replays_;
  std::optional<JournalReader> replaying_;
  double replayed_until_ = -INFINITY;
};

}  // namespace smashpost::media
