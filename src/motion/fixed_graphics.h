#pragma once

#include <opencv2/core.hpp>

#include "frame/frame_view.h"

namespace smashpost::motion {

/// Finds what stays put between two frames while the camera moves behind it, such as a crosshair or a logo. It may be
/// far finer than `flow`, which leads from the first frame to the second and is in its own pixels. `hud` is known to
/// stay put already, and may be null. The mask covers whole chroma blocks, and is empty where there is no such thing.
Mask find_fixed_graphics(const FrameView& first, const FrameView& second, const cv::Mat& flow, const Mask* hud);

}  // namespace smashpost::motion
