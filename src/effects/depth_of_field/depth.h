#pragma once

#include "frame/frame_view.h"

namespace smashpost::effects::depth_of_field {

/// In metres. A sample that is no positive number, as where nothing was drawn, is far away.
Image<float> depth_in_metres(const FrameView& depth, float scale);

/// The median of the depths around the centre.
float autofocus(const Image<float>& depth);

}  // namespace smashpost::effects::depth_of_field
