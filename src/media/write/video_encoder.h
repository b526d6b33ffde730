#pragma once

#include <functional>
#include <optional>

#include "media/filter_graph.h"
#include "media/write/target.h"

namespace smashpost::media {

struct VideoTiming {
  AVRational time_base;
  AVRational rate;
  AVFieldOrder field_order = AV_FIELD_PROGRESSIVE;
};

using PacketSink = std::function<void(AVPacket&)>;

/// Sends `frame`, or null for the end, and hands every finished packet to `sink`.
void encode_frame(AVCodecContext& encoder, const AVFrame* frame, const PacketSink& sink, const std::string& context);

/// Encodes the engine's frames, after whatever the encoder needs done to them first.
class VideoEncoder {
 public:
  /// `model` is the target's frame_model().
  VideoEncoder(const Target& target, const AVFrame& model, const VideoTiming& timing, int threads, const Log& log);

  [[nodiscard]] const AVCodecContext& context() const { return *context_; }
  /// Null marks the end. The frame must come from a FramePool.
  void encode(FramePtr frame, const PacketSink& sink);

 private:
  void describe_stream(const Target& target, const AVFrame& model, const VideoTiming& timing);
  void attach_hardware(const AVCodec& encoder);
  void open(const Target& target, const Log& log);
  FramePtr prepare(FramePtr frame);

  std::string name_;
  AVPixelFormat software_format_;
  AVRational frame_base_;
  int64_t last_time_ = AV_NOPTS_VALUE;
  CodecPtr context_;
  std::optional<FilterGraph> converter_;
};

}  // namespace smashpost::media
