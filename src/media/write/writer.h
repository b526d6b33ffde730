#pragma once

#include <optional>

#include <functional>
#include "media/frames.h"
#include "media/mapped_frames.h"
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
  /// A frame with `input`'s field order and captions. It lies in `memory` where that has any to give.
  [[nodiscard]] FramePtr frame_for(const AVFrame& input, int64_t timestamp, const MappedMemory& memory) const;

 private:
  FramePtr model_;
  FramePtr drawn_;
  FramePool pool_;
};

/// Encodes processed frames and writes them, with the rest of the input, to a target.
class Writer {
 public:
  /// The way that the video takes to the output.
  enum class Route {
    kDirect,
    kThroughJournal,  ///< The output is written from journals at the end. This becomes kDirect where it cannot be.
    kJournalOnly,     ///< There is no output, as for one piece of a job.
  };

  struct Setup {
    const Overwrite& overwrite;
    int threads = 0;
    std::vector<Chapter> chapters;  ///< They are written only if the input has none of its own.
    Route route = Route::kDirect;
  };

  Writer(const Target& target, const VideoReader& reader, const Canvas& canvas, const VideoTiming& timing,
         const Setup& setup, const Log& log);

  /// Differs between two encoders whose packets cannot follow each other, and with `exact` wherever their headers do.
  [[nodiscard]] std::string stream_signature(bool exact) const;
  [[nodiscard]] bool has_journal() const { return route_ != Route::kDirect; }
  /// Returns where a job that writes this target keeps its journal.
  static std::string journal_path_for(const Target& target);
  /// Says that the video comes from this journal, after any that were given before, and that it holds `frames` already.
  void add_journal(const std::string& path, int64_t frames);
  /// From now on each encoded packet goes into this journal, which must outlive the writer.
  void keep(JournalWriter& journal) { journal_ = &journal; }

  void write(Chunk chunk);
  /// Writes the last of the output, and returns where its first file waits for its name. That may take long, so it
  /// often calls `check_stop`, which may throw.
  std::string complete(const std::function<void()>& check_stop);
  /// Gives the completed output its name.
  void commit();

  /// Of the video, which is first, and of each other track that is written. Call it after complete().
  [[nodiscard]] std::vector<TrackCount> counts() const;
  [[nodiscard]] int64_t bytes_so_far() const { return muxer_ ? muxer_->bytes_so_far() : 0; }

 private:
  void add_video_stream(const Target& target, const VideoReader& reader, const VideoTiming& timing);
  void encode(FramePtr frame);
  void write_journals(const std::function<void()>& check_stop);

  std::string path_;
  bool can_be_joined_;
  Route route_ = Route::kDirect;
  std::optional<VideoEncoder> encoder_;
  std::optional<ImageFiles> images_;
  std::optional<Muxer> muxer_;
  std::optional<SideTracks> tracks_;
  AVStream* video_ = nullptr;
  int64_t frames_ = 0;
  JournalWriter* journal_ = nullptr;
  std::vector<std::string> journals_;
};

}  // namespace smashpost::media
