#pragma once

#include "frame/frame_view.h"

namespace smashpost::screen {

/// Reads a picture's luma, or else its green, from 0 to 255. Outside the picture its edge is repeated.
class Brightness {
 public:
  explicit Brightness(const FrameView& picture)
      : picture_(picture),
        layout_(*picture.format.layout),
        index_(layout_.yuv ? 0 : 1),
        first_(picture.row(index_, 0)),
        pitch_(picture.strides[layout_.component[index_].plane]),
        step_(layout_.component[index_].step) {}

  int operator()(int x, int y) const {
    x = std::clamp(x, 0, picture_.format.size.width - 1);
    y = std::clamp(y, 0, picture_.format.size.height - 1);
    if (layout_.depth == 8) return first_[y * pitch_ + x * step_];
    const float share = picture_.code(index_, x, y) / layout_.peak();
    return share > 0 ? static_cast<int>(255 * std::min(share, 1.0F)) : 0;
  }

 private:
  const FrameView& picture_;
  const Layout& layout_;
  int index_;
  const uint8_t* first_;
  ptrdiff_t pitch_;
  ptrdiff_t step_;
};

}  // namespace smashpost::screen
