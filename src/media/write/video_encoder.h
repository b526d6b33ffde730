#pragma once

#include <functional>
#include <optional>

#include "media/filter_graph.h"
#include "media/write/frame_pacer.h"

namespace smashpost::media {

using PacketSink = std::function<void(AVPacket&)>;

/// Sends `frame`, or null for the end, and hands every finished packet to `sink`.
void encode_frame(AVCodecContext& encoder, const AVFrame* frame, const PacketSink& sink, const std::string& context);

/// Encodes the engine's frames, after whatever the encoder needs done to them first.
class VideoEncoder {
 public:
  /// `model` is the target's frame_model().
  VideoEncoder(const Target& target, const AVFrame& model, const VideoTiming& timing, int threads, const Log& log);
  VideoEncoder(const VideoEncoder&) = delete;
  VideoEncoder& operator=(const VideoEncoder&) = delete;
  ~VideoEncoder();

  [[nodiscard]] const AVCodecContext& context() const { return *context_; }
  [[nodiscard]] const FramePacer& pacer() const { return pacer_; }
  /// Null marks the end. The frame must come from a FramePool. Packets are in the pacer's stream_base().
  void encode(FramePtr frame, const PacketSink& sink);

 private:
  void describe_stream(const Target& target, const AVFrame& model, const VideoTiming& timing);
  void configure(const Target& target, const Log& log);
  void attach_hardware(const AVCodec& encoder, const std::string& device_name);
  void open(const AVCodec& encoder);
  void convert(FramePtr frame, const PacketSink& sink);
  void pace(FramePtr frame, const PacketSink& sink);
  void send(const AVFrame* frame, const PacketSink& sink);

  std::string name_;
  int threads_;
  AVPixelFormat software_format_;
  AVRational frame_base_;
  FramePacer pacer_;
  CodecPtr context_;
  std::optional<FilterGraph> converter_;
  bool has_begun_ = false;
  FramePtr previous_;  ///< Kept where a gap must be filled with it.
};

}  // namespace smashpost::media
