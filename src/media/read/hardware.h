#pragma once

#include <deque>
#include <optional>

#include "media/filter_graph.h"

// Decoding on a GPU, for `-hwaccel`.

namespace smashpost::media {

/// Returns the names that `-hwaccel` takes, whether or not this FFmpeg was built with each.
std::vector<std::string> hwaccel_names();

/// A decoder that can use a device, with that device opened.
struct HardwareCodec {
  const AVCodec* codec = nullptr;
  BufferPtr device;

  /// `name` is `auto`, or a kind of device. If there is none to be had, it throws an Error that says why.
  static HardwareCodec open(AVCodecID id, const std::string& name);
};

/// Brings frames back from a device, in the very format that the software decoder gives.
class Downloader {
 public:
  /// A frame that is not on a device is returned as it is.
  FramePtr download(FramePtr frame, AVPixelFormat wanted);

 private:
  std::optional<FilterGraph> converter_;
  AVPixelFormat converts_to_ = AV_PIX_FMT_NONE;
};

/// Keeps the packets from which software could take over, should the hardware fail.
class PacketsInHand {
 public:
  /// Returns false if no more can be kept, or if it could not later be told which frames have been given.
  [[nodiscard]] bool add(const AVPacket& packet);
  /// Notes that this frame has come out, and so must not come out again.
  void mark_given(const AVFrame& frame);
  /// Returns them from the last key frame on. Those whose frames have been given are flagged to be discarded.
  std::deque<PacketPtr> take() {
    bytes_ = 0;
    return std::exchange(packets_, {});
  }

 private:
  std::deque<PacketPtr> packets_;
  int64_t bytes_ = 0;
};

}  // namespace smashpost::media
