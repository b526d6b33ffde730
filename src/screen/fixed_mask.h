#pragma once

#include <string>
#include <vector>

#include "base/log.h"
#include "screen/mask.h"
#include "screen/settings.h"

namespace smashpost::screen {

/// The mask images and the rectangles that `-hud` names, which are the same in every frame.
class FixedMask {
 public:
  /// Reads the images.
  FixedMask(const HudSettings& settings, Log log);

  [[nodiscard]] bool empty() const { return images_.empty() && rectangles_.empty(); }
  /// All of them together, for a frame of that size. It warns of those that do not fit it.
  [[nodiscard]] Mask for_frame(Size size) const;

 private:
  std::vector<std::pair<std::string, Mask>> images_;
  std::vector<Rectangle> rectangles_;
  Log log_;
};

}  // namespace smashpost::screen
