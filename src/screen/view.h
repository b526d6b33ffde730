#pragma once

#include <optional>

#include "screen/mask.h"
#include "screen/timeline.h"

namespace smashpost::screen {

/// What to grade in one frame.
struct View {
  bool graded = true;          ///< False for a menu, or any other screen that is left whole.
  Rectangle game;              ///< All of the frame outside this is left as it was.
  SharedMask hud;              ///< What is left as it was within `game`, at that size.
  std::optional<Match> match;  ///< It is set where there is a timeline or a mod pack.

  /// Returns the view of a frame that has been cropped to `area`, which starts on a chroma block.
  [[nodiscard]] View cropped(const Rectangle& area) const;
  /// 255 wherever a frame of this size is left as it was.
  [[nodiscard]] Mask whole_mask(Size frame) const;
};

}  // namespace smashpost::screen
