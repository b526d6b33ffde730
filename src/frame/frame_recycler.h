#pragma once

#include <memory>

#include "frame/frame_view.h"
#include "frame/mapped_memory.h"

namespace smashpost {

/// Hands out frames, and uses each again once no one else holds it. New memory for every frame would cost more in page
/// faults than most effects do.
class FrameRecycler {
 public:
  /// The frames lie in `mapped` whenever that has memory to give. It may be null.
  explicit FrameRecycler(std::shared_ptr<const MappedMemory> mapped = nullptr) : mapped_(std::move(mapped)) {}

  /// Its pixels are those of some earlier frame.
  Surface get(const Format& format);
  /// The same, but always in ordinary memory.
  std::shared_ptr<const OwnedFrame> get_owned(const Format& format);
  Surface copy_of(const FrameView& frame);

 private:
  std::shared_ptr<const MappedMemory> mapped_;
  std::vector<std::shared_ptr<const OwnedFrame>> frames_;
};

}  // namespace smashpost
