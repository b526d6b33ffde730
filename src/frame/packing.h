#pragma once

#include "frame/frame_view.h"

namespace smashpost {

/// A frame's planes, one after another in one piece of memory.
class Packing {
 public:
  /// Each row is padded to a multiple of `row_alignment` bytes.
  Packing(const Format& format, int row_alignment) : shape_{format} {
    for (int plane = 0; plane < format.layout->planes(); ++plane) {
      const Size bytes = plane_bytes(format, plane);
      shape_.strides[plane] = ptrdiff_t{bytes.width + row_alignment - 1} / row_alignment * row_alignment;
      offsets_[plane + 1] = offsets_[plane] + shape_.strides[plane] * bytes.height;
    }
  }

  [[nodiscard]] size_t bytes() const { return offsets_[shape_.format.layout->planes()]; }
  [[nodiscard]] size_t offset_of(int plane) const { return offsets_[plane]; }
  /// `memory` must hold bytes().
  [[nodiscard]] FrameView view_in(uint8_t* memory) const {
    FrameView view = shape_;
    for (size_t plane = 0; plane < view.planes.size(); ++plane) view.planes[plane] = memory + offsets_[plane];
    return view;
  }

 private:
  FrameView shape_;
  std::array<size_t, 5> offsets_{};
};

}  // namespace smashpost
