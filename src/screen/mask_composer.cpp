#include "screen/mask_composer.h"

namespace smashpost::screen {

void MaskComposer::start(Size size, const SharedMask& base) {
  pixels_ = {};
  if (const std::lock_guard lock(spares_->mutex); !spares_->masks.empty()) {
    pixels_ = std::move(spares_->masks.back());
    spares_->masks.pop_back();
  }
  if (pixels_.size() != size) pixels_ = Mask(size);
  spans_.assign(size.height, {});
  for (int y = 0; base && y < size.height; ++y) {
    const HudMask::Span span = spans_[y] = base->span(y);
    std::copy(base->pixels().row(y) + span.first, base->pixels().row(y) + span.end, pixels_.row(y) + span.first);
  }
}

void MaskComposer::add(const Mask& patch, int x, int y) {
  add_patch(pixels_, patch, x, y);
  const Rectangle area = Rectangle{x, y, patch.size()}.inside(pixels_.size());
  for (int row = area.y; row < area.bottom() && !area.empty(); ++row)
    spans_[row] = joined(spans_[row], {area.x, area.right()});
}

SharedMask MaskComposer::finish() {
  return {new HudMask(std::move(pixels_), std::move(spans_)), [spares = spares_](HudMask* mask) {
            Mask cleared = std::move(*std::unique_ptr<HudMask>(mask)).cleared();
            const std::lock_guard lock(spares->mutex);
            spares->masks.push_back(std::move(cleared));
          }};
}

}  // namespace smashpost::screen
