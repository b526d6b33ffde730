#pragma once

#include <list>

#include "step/frame.h"
#include "vulkan/transfer.h"

namespace smashpost::vulkan {

/// The device has this many frames at once: one uploads while one is drawn and one downloads.
inline constexpr int kFramesOnDevice = 3;

/// Keeps the latest pictures in textures, so that one which several frames read is uploaded once. What it returns lasts
/// until the frame ends.
class Uploads {
 public:
  explicit Uploads(Traffic& traffic) : traffic_(traffic) {}

  /// Returns the planes of `frame.input`.
  Transfer::Planes planes_of(Gpu& gpu, const Frame& frame);
  /// Two pictures with one `number` are the same. One with none is not kept.
  Transfer::Planes planes_of(Gpu& gpu, const FrameView& picture, std::optional<int64_t> number);
  void forget_numbers();
  void end_frame() { ++frames_; }

 private:
  struct Upload {
    Transfer transfer;
    std::shared_ptr<const Transfer::Planes> planes;
    std::optional<int64_t> number;
    int64_t last_read = 0;  ///< This counts frames.
  };

  /// Uploads into textures that no frame on the device still reads, so that the upload waits for none.
  Upload& add(Gpu& gpu, const FrameView& picture);
  Transfer::Planes read(Upload& upload) const;

  Traffic& traffic_;
  std::list<Upload> uploads_;
  int64_t frames_ = 0;
};

}  // namespace smashpost::vulkan
