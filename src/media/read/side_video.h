#pragma once

#include <string>

#include "media/read/video_reader.h"

namespace smashpost::media {

/// A second input that has one frame for each of the main input's, such as its motion vectors or its depth.
/// A single still serves for every frame.
class SideVideo {
 public:
  SideVideo(const std::string& path, Channels channels, const Log& log);

  /// The frame for frame `index` of the main input. Indices never go back. Running out of frames is an Error.
  FramePtr frame(int64_t index);
  [[nodiscard]] const std::vector<std::string>& files() const { return reader_.input().files(); }

 private:
  VideoReader reader_;
  FramePtr current_;
  int64_t index_ = -1;
};

}  // namespace smashpost::media
