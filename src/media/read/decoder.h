#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "media/mapped_frames.h"
#include "media/read/hardware.h"

namespace smashpost::media {

/// Decodes one stream, and carries on past damage.
class Decoder {
 public:
  /// `name` is the file's, for messages. 0 threads means one a core. `stream` must outlive it.
  Decoder(const AVStream& stream, int threads, std::string name);

  /// Tries a GPU, by a name that `-hwaccel` takes. Call it before the first packet. At the first sign of trouble,
  /// software takes over with one warning, and no frame is lost or repeated.
  void use_hardware(const std::string& kind, const Log& log);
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
  /// What there is while a GPU decodes.
  struct OnHardware {
    std::string kind;
    Log log;
    Downloader downloader{};
    PacketsInHand packets{};
    std::string trouble{};
  };

  /// `device` is null for software.
  void open(const AVCodec& codec, const AVBufferRef* device);
  static int get_buffer(AVCodecContext* context, AVFrame* frame, int flags);
  void feed(const AVPacket* packet);
  FramePtr receive_next();
  /// Returns null if there is trouble.
  FramePtr receive_from_hardware();
  void leave_hardware();

  const AVStream& stream_;
  int threads_;
  std::string name_;
  Shared flag_;
  std::string damage_;
  CodecPtr context_;
  std::optional<OnHardware> hardware_;
  std::deque<PacketPtr>
      again_;  ///< Software is still to decode these, after the hardware failed. Null ends the stream.
  bool has_ended_ = false;
  FramePtr ready_;  ///< A frame that was read without FFmpeg.
  std::string png_colour_;
  std::optional<int64_t> first_shown_;
  int unsure_packets_ = 0;
};

}  // namespace smashpost::media
