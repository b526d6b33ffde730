#include "frame/frame_view.h"

#include <cstring>

#include "frame/packing.h"

namespace smashpost {

float FrameView::code(int index, int x, int y) const {
  const Layout& layout = *format.layout;
  const bool chroma = index == 1 || index == 2;
  const ptrdiff_t column = chroma ? x >> layout.chroma_x : x;
  const uint8_t* sample =
      row(index, chroma ? y >> layout.chroma_y : y) + column * layout.component[index].step * layout.sample_bytes();
  if (layout.sample() == Sample::kU8) return *sample;
  if (layout.sample() == Sample::kU16) return static_cast<float>((sample[0] | sample[1] << 8) >> layout.shift);
  float value = 0;
  std::memcpy(&value, sample, sizeof(value));
  return value;
}

Size plane_bytes(const Format& format, int plane) {
  const int index = format.layout->first_component(plane);
  const Size size = format.component_size(index);
  return {size.width * format.layout->component[index].step * format.layout->sample_bytes(), size.height};
}

FrameView FrameView::part(const Rectangle& area) const {
  FrameView part = *this;
  part.format.size = {area.x, area.y};
  for (int plane = 0; plane < format.layout->planes(); ++plane) {
    const Size before = plane_bytes(part.format, plane);
    part.planes[plane] += before.height * strides[plane] + before.width;
  }
  part.format.size = area.size;
  return part;
}

Rectangle whole_blocks_of(const Rectangle& area, const Format& format) {
  const int across = format.layout->chroma_x;
  const int down = format.layout->chroma_y;
  const auto last = [](int edge, int side, int shift) { return edge == side ? edge : edge & ~shift; };
  return Rectangle::between((area.x + across) & ~across, (area.y + down) & ~down,
                            last(area.right(), format.size.width, across),
                            last(area.bottom(), format.size.height, down));
}

OwnedFrame::OwnedFrame(const FrameView& frame) : OwnedFrame(frame.format) { copy_frame(frame, view_); }

OwnedFrame::OwnedFrame(const Format& format) {
  const Packing packing(format, 1);
  memory_.resize(packing.bytes());
  view_ = packing.view_in(memory_.data());
}

void copy_frame(const FrameView& from, const FrameView& to) {
  for (int plane = 0; plane < from.format.layout->planes(); ++plane) {
    const Size bytes = plane_bytes(from.format, plane);
    for (int y = 0; y < bytes.height; ++y) {
      std::memmove(to.planes[plane] + y * to.strides[plane], from.planes[plane] + y * from.strides[plane], bytes.width);
    }
  }
}

}  // namespace smashpost
