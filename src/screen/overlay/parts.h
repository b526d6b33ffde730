#pragma once

#include "screen/overlay/outline.h"
#include "screen/overlay/overlay.h"

namespace smashpost::screen {

/// Splits the `shape` of an overlay into parts, and takes out of it whatever may be the stage. A part that has any of
/// `framed` is sure.
///
/// Smash's camera moves little, so a level floor or a distant sky can stay put for a whole match. An overlay differs
/// from those in that it has sharp edges that run both ways, and plenty of them for its size.
std::vector<Overlay::Part> keep_sure_parts(cv::Mat1b& shape, const cv::Mat1b& framed, const Outline& outline);

}  // namespace smashpost::screen
