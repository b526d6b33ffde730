#pragma once

#include <string>
#include <vector>

#include "base/file_cache.h"
#include "base/log.h"
#include "screen/mask.h"
#include "screen/settings.h"

namespace smashpost::screen {

/// The mask images and the rectangles that `-hud` names, which are the same in every frame.
class FixedMask {
 public:
  /// Reads the images.
  FixedMask(const HudSettings& settings, FileCache& files, Log log);

  bool operator==(const FixedMask& other) const { return images_ == other.images_ && rectangles_ == other.rectangles_; }

  [[nodiscard]] bool empty() const { return images_.empty() && rectangles_.empty(); }
  /// Returns why it cannot be meant for such a frame, or an empty string. A pixel is `pixel_shape` times as wide as
  /// high.
  [[nodiscard]] std::string misfit(Size size, double pixel_shape = 1) const;
  /// All of them together, for a frame of that size. It warns of those that do not fit it.
  [[nodiscard]] Mask for_frame(Size size) const;

 private:
  std::vector<std::pair<std::string, std::shared_ptr<const Mask>>> images_;
  std::vector<Rectangle> rectangles_;
  Log log_;
};

}  // namespace smashpost::screen
