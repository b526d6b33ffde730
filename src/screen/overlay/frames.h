#pragma once

#include "screen/overlay/outline.h"

namespace smashpost::screen {

/// Returns 255 on every face camera and box, with all that is inside it. Nothing is found because of what is `ignored`.
///
/// A camera's picture moves, and it may have no border at all. But in frame after frame the picture breaks along the
/// same closed line, which no part of a scene does while the game's camera moves.
cv::Mat1b framed_areas(const Outline& outline, const cv::Mat1b& ignored);

}  // namespace smashpost::screen
