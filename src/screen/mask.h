#pragma once

#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "base/image.h"
#include "frame/layout.h"

namespace smashpost {

/// A mask image's brightness times its alpha.
Mask load_mask(const std::string& path);
/// Bilinear. Where the sizes match, the mask is returned as it is.
Mask scale_mask(const Mask& mask, Size size);
bool keeps_nothing(const Mask& mask);
/// Raises `mask` to `patch` wherever that is higher. The patch's top left corner goes at (x, y), which may be outside.
void add_patch(Mask& mask, const Mask& patch, int x, int y);
/// Gives each chroma block of `layout` its highest value, so that no HUD pixel shares its chroma with a graded one.
void grow_to_chroma_blocks(Mask& mask, const Layout& layout);

/// The mask of one frame, which knows where in each row it keeps anything. It never changes, so frames may share one.
class HudMask {
 public:
  /// The columns from `first` up to `end`.
  struct Span {
    int first = 0;
    int end = 0;
  };

  explicit HudMask(Mask pixels);
  /// `spans` must hold every pixel that is not 0.
  HudMask(Mask pixels, std::vector<Span> spans) : pixels_(std::move(pixels)), spans_(std::move(spans)) {}
  /// Gives up its memory, with every pixel 0.
  Mask cleared() &&;

  [[nodiscard]] const Mask& pixels() const { return pixels_; }
  /// It holds every pixel of row `y` that is not 0.
  [[nodiscard]] Span span(int y) const { return spans_[y]; }
  /// The same mask at another size. The last one that was asked for is kept.
  [[nodiscard]] std::shared_ptr<const HudMask> resized(Size size) const;

 private:
  Mask pixels_;
  std::vector<Span> spans_;
  mutable std::mutex mutex_;
  mutable std::shared_ptr<const HudMask> resized_;
};

/// The span that covers both.
inline HudMask::Span joined(HudMask::Span a, HudMask::Span b) {
  if (a.end == 0 || b.end == 0) return a.end == 0 ? b : a;
  return {std::min(a.first, b.first), std::max(a.end, b.end)};
}

/// Null where nothing is kept.
using SharedMask = std::shared_ptr<const HudMask>;

}  // namespace smashpost
