#pragma once

extern "C" {
#include <libavutil/audio_fifo.h>
}

#include <optional>

#include "media/write/sound_run.h"
#include "media/write/video_encoder.h"

namespace smashpost::media {

/// An encoder that is not yet open, as near to `like` in rate, channels and depth as the codec allows.
CodecPtr audio_context(const AVCodec& codec, const AVCodecContext& like);

/// Encodes sound of any rate and layout as one SoundRun.
class AudioEncoder {
 public:
  /// Opens `context`. The rest are for the run.
  AudioEncoder(CodecPtr context, AVRational frame_base, std::optional<int64_t> start, std::string failure,
               const std::string& filters = "");

  [[nodiscard]] const AVCodecContext& context() const { return *context_; }
  SoundRun& run() { return run_; }

  /// Null marks the end. Packets are stamped in samples.
  void encode(FramePtr frame, const PacketSink& sink);

 private:
  void send_queued(int least, const PacketSink& sink);

  CodecPtr context_;
  std::string failure_;
  SoundRun run_;
  std::unique_ptr<AVAudioFifo, void (*)(AVAudioFifo*)> queued_{nullptr, av_audio_fifo_free};
  int64_t end_ = 0;  ///< The sample after the last one queued.
};

}  // namespace smashpost::media
