#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "media/mapped_frames.h"

namespace smashpost::media {

/// Decodes one stream, and carries on past damage.
class Decoder {
 public:
  /// `name` is the file's, for messages. 0 threads means one a core.
  Decoder(const AVStream& stream, int threads, const std::string& name);

  /// Null marks the end of the stream. Take every frame that receive() has before sending again.
  void send(const AVPacket* packet);
  /// Null when it needs another packet, or has ended.
  FramePtr receive();
  /// Says that the next packet is a key frame that does not follow the last. If it opens an open GOP, the frames that
  /// are missed for a while after it do not count as damage.
  void start_in_mid_stream();
  /// From now on it leaves out the frames that no other needs, and does not smooth the edges of blocks.
  void be_rough() {
    context_->skip_frame = AVDISCARD_NONREF;
    context_->skip_loop_filter = AVDISCARD_ALL;
  }
  /// From now on the frames lie in `memory` where that has any to give. It may be null.
  void decode_into(std::shared_ptr<const MappedMemory> memory);
  /// What was wrong with the stream since the last call, or empty.
  std::string take_damage();
  [[nodiscard]] AVCodecContext& context() const { return *context_; }

 private:
  /// What FFmpeg's callbacks reach, from any of its threads.
  struct Shared : DamageFlag {
    std::mutex mutex;
    std::shared_ptr<const MappedMemory> mapped;
  };

  static int get_buffer(AVCodecContext* context, AVFrame* frame, int flags);

  Shared flag_;
  std::string damage_;
  CodecPtr context_;
  FramePtr ready_;  ///< A frame that was read without FFmpeg.
  std::string png_colour_;
  std::optional<int64_t> first_shown_;
  int unsure_packets_ = 0;
};

}  // namespace smashpost::media
