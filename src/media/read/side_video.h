#pragma once

#include <string>

#include "media/read/video_reader.h"

namespace smashpost::media {

/// A second input that goes with the main one, such as its motion vectors or its depth.
///
/// A video that lasts as long as the main input is matched to it by time, whatever its rate. Any other, and an image
/// sequence, has no clock that can be trusted, and is taken to have a frame for each of the main input's. A single
/// still serves for every frame.
class SideVideo {
 public:
  SideVideo(const std::string& path, Channels channels, const VideoReader& main, const Log& log);

  /// For the main input's frame that is `seconds` and `number` frames after its first. Neither may go back. Running out
  /// of frames is an Error.
  FramePtr frame(double seconds, int64_t number);
  [[nodiscard]] const std::vector<std::string>& files() const { return reader_.input().files(); }

 private:
  [[nodiscard]] double seconds_of(const AVFrame& frame) const {
    return reader_.source_seconds(frame) - reader_.video_start();
  }

  VideoReader reader_;
  bool by_time_ = false;
  FramePtr current_;
  FramePtr next_;
  int64_t number_ = 0;  ///< Of `current_`.
};

}  // namespace smashpost::media
