#pragma once

#include "screen/mask.h"

namespace smashpost {

/// A frame's mask at the size that a step works at, row by row.
class HudRows {
 public:
  HudRows() = default;
  HudRows(const SharedMask& mask, Size size)
      : mask_(!mask || mask->pixels().size() == size ? mask : mask->resized(size)) {}

  [[nodiscard]] bool empty() const { return mask_ == nullptr; }
  [[nodiscard]] HudMask::Span span(int y) const { return mask_ ? mask_->span(y) : HudMask::Span{}; }
  /// Null for a row with no HUD in it.
  const uint8_t* operator[](int y) const { return span(y).end > 0 ? mask_->pixels().row(y) : nullptr; }
  /// The same where there is a mask, but never null.
  [[nodiscard]] const uint8_t* whole_row(int y) const { return mask_->pixels().row(y); }
  /// The HUD's share of a pixel, from 0 to 1.
  [[nodiscard]] float share(int x, int y) const {
    return mask_ ? static_cast<float>(mask_->pixels().at(x, y)) / 255 : 0;
  }

 private:
  SharedMask mask_;
};

}  // namespace smashpost
