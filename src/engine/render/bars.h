#pragma once

#include "frame/frame_view.h"
#include "options/settings.h"

namespace smashpost {

/// Paints all of `frame` that lies outside its finished `picture`: black, or for `-fit blur` with a blurred
/// enlargement of that picture.
void paint_bars(const FrameView& frame, const Rectangle& picture, Fitting fit);

}  // namespace smashpost
