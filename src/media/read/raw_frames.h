#pragma once

#include "media/mapped_frames.h"

namespace smashpost::media {

/// av_read_frame(), but the frames of raw video and y4m are read into a pool of huge pages.
///
/// FFmpeg gives each one new memory. For float frames, its page faults and TLB misses cost more than the whole chain.
class RawFrames {
 public:
  int read(AVFormatContext& input, AVPacket& packet);
  /// From now on the frames lie in `memory` where that has any to give. It may be null.
  void read_into(std::shared_ptr<const MappedMemory> memory) { mapped_ = std::move(memory); }
  /// Call it after a seek.
  void forget_position() { next_ = -1; }

 private:
  Handle<AVBufferPool, av_buffer_pool_uninit> pool_;
  std::shared_ptr<const MappedMemory> mapped_;
  int64_t next_ = -1;  ///< The byte after the last frame that was handed out.
  int64_t next_time_ = 0;
  int frame_bytes_ = 0;
};

}  // namespace smashpost::media
