#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "screen/mask.h"

namespace smashpost {

/// A HUD mask at some size, row by row.
class HudRows {
 public:
  /// `mask` may be null.
  HudRows(std::shared_ptr<const Mask> mask, Size size) : mask_(std::move(mask)), rows_(size.height) {
    if (!mask_) return;
    if (mask_->size() != size) mask_ = std::make_shared<const Mask>(scale_mask(*mask_, size));
    for (int y = 0; y < size.height; ++y) {
      if (*std::max_element(mask_->row(y), mask_->row(y) + size.width) > 0) rows_[y] = mask_->row(y);
    }
  }

  /// Null for a row with no HUD in it.
  const uint8_t* operator[](int y) const { return rows_[y]; }
  /// The HUD's share of a pixel, from 0 to 1.
  [[nodiscard]] float share(int x, int y) const {
    return rows_[y] != nullptr ? static_cast<float>(rows_[y][x]) / 255 : 0;
  }

 private:
  std::shared_ptr<const Mask> mask_;
  std::vector<const uint8_t*> rows_;
};

}  // namespace smashpost
