#pragma once

#include "frame/frame_view.h"
#include "step/step.h"

// Pictures that are drawn in code, for trying a back end with no file at hand.

namespace smashpost::trial {

/// Returns a slanted bright bar, a dark disc and fine texture over a gradient, all moved on by `frame` steps.
Picture scene(Size size, int frame);

/// Returns depth that runs from half a metre on the left to eight on the right.
OwnedFrame depth_of(Size size);

/// Returns the picture in a format of its size. Each chroma sample is its block's mean, and any alpha is `alpha`.
OwnedFrame frame_of(const Picture& picture, const Format& format, float alpha = 0);

}  // namespace smashpost::trial
