#pragma once

#include <memory>

#include "frame/frame_view.h"

namespace smashpost {

/// Hands out frames, and uses each again once no one else holds it. New memory for every frame would cost more in page
/// faults than most effects do.
class FrameRecycler {
 public:
  /// Its pixels are those of some earlier frame.
  std::shared_ptr<const OwnedFrame> get(const Format& format) {
    std::erase_if(frames_, [&](const auto& frame) { return frame->view().format != format; });
    for (const auto& frame : frames_) {
      if (frame.use_count() == 1) return frame;
    }
    return frames_.emplace_back(std::make_shared<const OwnedFrame>(format));
  }

  std::shared_ptr<const OwnedFrame> copy_of(const FrameView& frame) {
    auto copy = get(frame.format);
    copy_frame(frame, copy->view());
    return copy;
  }

 private:
  std::vector<std::shared_ptr<const OwnedFrame>> frames_;
};

}  // namespace smashpost
