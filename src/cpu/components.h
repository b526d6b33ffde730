#pragma once

#include "frame/frame_view.h"

// Work on one component of a frame, whatever its layout.
namespace smashpost::cpu {

/// It is true of a frame that has no alpha.
bool is_opaque(const FrameView& frame);

/// Copies between two components of one size, and scales the codes from one depth to the other.
void copy_component(const FrameView& from, int from_index, const FrameView& to, int to_index);

}  // namespace smashpost::cpu
