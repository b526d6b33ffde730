#pragma once

#include <optional>
#include <string>
#include <vector>

#include "media/read/side_video.h"
#include "options/settings.h"
#include "step/frame.h"

namespace smashpost {

/// Everything a job reads frames from: its input, and the files that its settings name. One thread at a time may read.
class Footage {
 public:
  /// A frame, the other tracks' packets that came before it, or both.
  struct Item {
    SharedFrame frame;
    std::vector<media::PacketPtr> packets;
  };

  Footage(const std::string& path, const Settings& settings, const media::ReaderSetup& setup, const Log& log);

  /// Returns nothing at the end.
  std::optional<Item> next();
  /// Returns the next frame alone, or null at the end.
  SharedFrame next_frame();
  /// Returns what the decoder gave for a frame, or for the one that an edited frame is nearest to.
  static const AVFrame& decoded(const Frame& frame) { return *static_cast<const AVFrame*>(frame.origin.get()); }
  /// Returns the reader's edit list for the frames. Their timestamps can only be moved by whole ticks of the video's
  /// clock, so it starts at the nearest one.
  [[nodiscard]] EditList edits() const;

  [[nodiscard]] const media::VideoReader& reader() const { return reader_; }
  media::VideoReader& reader() { return reader_; }
  [[nodiscard]] bool has_packets() const { return has_packets_; }
  /// Returns every file that the job reads.
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  /// Returns the files that hold its depth and its motion vectors.
  [[nodiscard]] std::vector<std::string> side_files() const;
  /// Calls VideoReader::skip_to(), unless a side input needs every frame to be counted.
  void skip_to(SourceTime time) {
    if (!counts_frames_ || !(vectors_ || depth_)) reader_.skip_to(time);
  }

 private:
  media::VideoReader reader_;
  std::optional<media::SideVideo> vectors_;
  std::optional<media::SideVideo> depth_;
  std::vector<std::string> files_;
  bool has_packets_;
  bool counts_frames_;  ///< A frame's time does not tell its number: the rate varies, or `-vf` rewrites the times.
  int64_t count_;
};

}  // namespace smashpost
