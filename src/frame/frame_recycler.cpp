#include "frame/frame_recycler.h"

#include <optional>

namespace smashpost {
namespace {

/// Returns nothing where `memory` has none to give.
std::optional<Surface> mapped_frame(const MappedMemory& memory, const Format& format) {
  constexpr int kRowAlignment = 64;
  FrameView view{format};
  std::array<size_t, 5> offsets{};
  const int planes = format.layout->planes();
  for (int plane = 0; plane < planes; ++plane) {
    const Size bytes = plane_bytes(format, plane);
    view.strides[plane] = ptrdiff_t{bytes.width + kRowAlignment - 1} / kRowAlignment * kRowAlignment;
    offsets[plane + 1] = offsets[plane] + view.strides[plane] * bytes.height;
  }
  const MappedMemory::Block block = memory.take(offsets[planes]);
  if (!block) return std::nullopt;
  for (int plane = 0; plane < planes; ++plane) view.planes[plane] = block.get() + offsets[plane];
  return Surface(view, block);
}

}  // namespace

Surface FrameRecycler::get(const Format& format) {
  if (const std::optional<Surface> frame = mapped_ ? mapped_frame(*mapped_, format) : std::nullopt) return *frame;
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
