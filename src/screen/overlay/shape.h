#pragma once

#include <opencv2/core.hpp>

namespace smashpost::screen {

/// For each pixel, in how many pairs of frames it was each of these. The camera moved within every pair.
struct HudEvidence {
  int pairs = 0;
  cv::Mat1b steady;   ///< The same colour in both.
  cv::Mat1b aligned;  ///< On an edge of the same direction in both, as an overlay's outline is over any scene.
  cv::Mat1b crossed;  ///< On an edge that the camera's motion should have moved.
  cv::Mat1b held;     ///< On such an edge, which stayed exactly as it was.
};

/// 255 on the overlay and 0 elsewhere. It is rough, but finds the large panels that an Outline cannot.
cv::Mat1b hud_shape(const HudEvidence& evidence);

}  // namespace smashpost::screen
