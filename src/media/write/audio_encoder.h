#pragma once

extern "C" {
#include <libavutil/audio_fifo.h>
}

#include <optional>

#include "media/write/video_encoder.h"

namespace smashpost::media {

/// Gives a layout that names no speakers the usual ones.
void name_channels(AVChannelLayout& layout);

/// An encoder that is not yet open, as near to `like` in rate, channels and depth as the codec allows.
CodecPtr audio_context(const AVCodec& codec, const AVCodecContext& like);

/// Encodes sound of any rate and layout as one unbroken run: a gap becomes silence, and an overlap is cut.
class AudioEncoder {
 public:
  /// Opens `context`. `start` is the sample that the run begins at, where that is not the first frame's.
  /// `filters` run ahead of it, and each of them ends with a comma.
  AudioEncoder(CodecPtr context, AVRational frame_base, std::optional<int64_t> start, std::string failure,
               std::string filters = "");

  [[nodiscard]] const AVCodecContext& context() const { return *context_; }
  /// Sets the sample that the run begins at, unless that is settled already.
  void start_at(int64_t sample) { end_ = end_.value_or(sample); }
  /// Drops all that the filters give from this sample on.
  void end_at(int64_t sample) { last_ = std::min(last_.value_or(sample), sample); }
  [[nodiscard]] bool has_ended() const { return last_ && end_ >= last_; }
  /// Null marks the end. Packets are stamped in samples.
  void encode(FramePtr frame, const PacketSink& sink);

 private:
  void close_graph(const PacketSink& sink);
  void drain(const PacketSink& sink);
  void queue(AVFrame& frame, const PacketSink& sink);
  void send_queued(int least, const PacketSink& sink);

  CodecPtr context_;
  AVRational frame_base_;
  std::string failure_;
  std::string filters_;
  std::optional<FilterGraph> graph_;
  std::unique_ptr<AVAudioFifo, void (*)(AVAudioFifo*)> queued_{nullptr, av_audio_fifo_free};
  std::optional<int64_t> end_;  ///< The sample after the last one queued.
  std::optional<int64_t> last_;
  bool started_ = false;
};

/// A frame of silence in the encoder's format.
FramePtr silence(const AVCodecContext& encoder, int samples);

}  // namespace smashpost::media
