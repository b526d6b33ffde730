#pragma once

#include <optional>

#include "media/frames.h"
#include "media/write/image_files.h"
#include "media/write/side_tracks.h"
#include "media/write/video_encoder.h"

namespace smashpost::media {

/// The blank frames that the engine draws a target's picture into.
class Canvas {
 public:
  Canvas(const Target& target, const VideoReader& reader, Size size);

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
  /// `chapters` are written only if the input has none of its own.
  Writer(const Target& target, const VideoReader& reader, const Canvas& canvas, const VideoTiming& timing,
         const Overwrite& overwrite, int threads, const std::vector<Chapter>& chapters, const Log& log);

  void write(Chunk chunk);
  /// Writes the last of the output, and returns where its first file waits for its name.
  std::string complete();
  /// Gives the completed output its name.
  void commit();

 private:
  void add_video_stream(const Target& target, const VideoReader& reader, const VideoTiming& timing);
  void encode(FramePtr frame);

  std::optional<VideoEncoder> encoder_;
  std::optional<ImageFiles> images_;
  std::optional<Muxer> muxer_;
  std::optional<SideTracks> tracks_;
  AVStream* video_ = nullptr;
};

}  // namespace smashpost::media
