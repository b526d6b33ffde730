#pragma once

#include <memory>
#include <string>
#include <vector>

#include "media/av.h"

struct WebPAnimDecoder;

namespace smashpost::media {

/// Reads an animated WebP as raw video, since FFmpeg decodes only a still one.
class AnimatedWebp {
 public:
  /// Returns null for a still. Otherwise it rewrites the input's one stream to describe its own packets.
  static std::unique_ptr<AnimatedWebp> open(const std::string& path, AVFormatContext& input);

  /// Returns null at the end, and where the file is damaged.
  PacketPtr read();
  [[nodiscard]] bool has_ended() const { return next_ == lengths_.size(); }

 private:
  std::string bytes_;
  std::shared_ptr<WebPAnimDecoder> decoder_;
  int frame_bytes_ = 0;
  std::vector<int> lengths_;  ///< These and the time are in milliseconds.
  int64_t time_ = 0;
  size_t next_ = 0;
};

}  // namespace smashpost::media
