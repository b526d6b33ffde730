#pragma once

#include "base/executor.h"
#include "frame/frame_view.h"
#include "net/tensor.h"

namespace smashpost::screen {

/// Fills `tensor`, whose size is already set, with `area` of a frame as the networks take it: sRGB values less a half.
/// Each pixel is the mean of the part of the frame that it covers. Outside the frame, its edge is repeated.
void read_area(const FrameView& frame, const Rectangle& area, net::Tensor& tensor, const Executor* threads = nullptr);

}  // namespace smashpost::screen
