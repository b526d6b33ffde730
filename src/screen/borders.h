#pragma once

#include <optional>

#include "frame/frame_view.h"

namespace smashpost::screen {

/// The picture inside a frame's black borders.
struct Bordered {
  Rectangle picture;
  /// Its edges and its shape leave no doubt. Otherwise the black may be part of a dark scene.
  bool certain = false;
};

/// Empty when the frame has no black borders.
std::optional<Bordered> find_borders(const FrameView& frame);
/// Whether all that is outside `picture` is still black.
bool is_black_around(const FrameView& frame, const Rectangle& picture);

}  // namespace smashpost::screen
