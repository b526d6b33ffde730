#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/processor.h"
#include "media/read/side_video.h"

namespace smashpost {

/// A chunk of the input, with the frames of the other inputs that go with it.
struct Shot {
  media::Chunk chunk;
  media::FramePtr vectors;
  media::FramePtr depth;
  int64_t number = 0;  ///< Of its frame, counted from the start of the input.
};

/// Everything a job reads frames from: its input, and the files that its settings name.
class Footage {
 public:
  Footage(const std::string& path, const Settings& settings, const media::ReaderSetup& setup, const Log& log);

  /// Empty at the end.
  std::optional<Shot> next();
  /// A view of a shot that has a frame.
  [[nodiscard]] Input input_of(const Shot& shot) const;
  /// As a player counts them: from the start of the output.
  [[nodiscard]] double seconds(const AVFrame& frame) const {
    return static_cast<double>(frame.pts) * av_q2d(time_base_) - origin_;
  }
  /// What seconds() takes off a frame's timestamp.
  [[nodiscard]] double origin() const { return origin_; }
  [[nodiscard]] const media::VideoReader& reader() const { return reader_; }
  media::VideoReader& reader() { return reader_; }
  [[nodiscard]] bool has_packets() const { return has_packets_; }
  /// Every file that the job reads.
  [[nodiscard]] const std::vector<std::string>& files() const { return files_; }
  /// Those that hold its depth and its motion vectors.
  [[nodiscard]] std::vector<std::string> side_files() const;
  /// As VideoReader::skip_to(), where frames need not be counted.
  void skip_to(int64_t time) {
    if (!counts_frames_ || !(vectors_ || depth_)) reader_.skip_to(time);
  }

 private:
  media::VideoReader reader_;
  AVRational time_base_;
  double origin_;
  std::optional<media::SideVideo> vectors_;
  std::optional<media::SideVideo> depth_;
  std::vector<std::string> files_;
  bool has_packets_;
  bool counts_frames_;  ///< A frame's time does not tell its number: the rate varies, or `-vf` rewrites the times.
  int64_t count_;
};

}  // namespace smashpost
