#pragma once

#include "screen/mask.h"

namespace smashpost::screen {

/// Puts each frame's mask together from patches. It uses the memory of masks that are no longer held, and touches only
/// the parts that keep anything, since a whole mask has as many bytes as a frame's luma.
class MaskComposer {
 public:
  /// Starts a mask as a copy of `base`, which has that size or is null.
  void start(Size size, const SharedMask& base);
  /// The patch's top left corner goes at (x, y), which may be outside.
  void add(const Mask& patch, int x, int y);
  SharedMask finish();

 private:
  /// The cleared memory of masks, which any thread may hand back.
  struct Spares {
    std::mutex mutex;
    std::vector<Mask> masks;
  };

  std::shared_ptr<Spares> spares_ = std::make_shared<Spares>();
  Mask pixels_;
  std::vector<HudMask::Span> spans_;
};

}  // namespace smashpost::screen
