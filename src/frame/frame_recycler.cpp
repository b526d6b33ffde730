#include "frame/frame_recycler.h"

#include "frame/packing.h"

namespace smashpost {

Surface FrameRecycler::get(const Format& format) {
  constexpr int kRowAlignment = 64;
  const Packing packing(format, kRowAlignment);
  if (const MappedMemory::Block block = mapped_ ? mapped_->take(packing.bytes()) : nullptr)
    return {packing.view_in(block.get()), block};
  return get_owned(format);
}

std::shared_ptr<const OwnedFrame> FrameRecycler::get_owned(const Format& format) {
  std::erase_if(frames_, [&](const auto& frame) { return frame->view().format != format; });
  for (const auto& frame : frames_) {
    if (frame.use_count() == 1) return frame;
  }
  return frames_.emplace_back(std::make_shared<const OwnedFrame>(format));
}

Surface FrameRecycler::copy_of(const FrameView& frame) {
  Surface copy = get(frame.format);
  copy_frame(frame, copy);
  return copy;
}

}  // namespace smashpost
