#pragma once

#include <opencv2/core.hpp>

#include "frame/frame_view.h"

namespace smashpost::motion {

/// A frame's brightness as floats from 0 to 255, roughly even to the eye.
cv::Mat luma_of(const FrameView& frame);

/// The same in 8 bits, in the memory that `luma` has.
void luma_bytes(const FrameView& frame, cv::Mat& luma);

/// The same at another size.
cv::Mat shrunk_luma(const FrameView& frame, cv::Size size);
/// As resized(), for bytes. It is quicker where it shrinks by an even number.
cv::Mat area_mean(const cv::Mat& picture, cv::Size size);

/// A frame's first three components on that scale, each resized to `size`.
cv::Mat channels_of(const FrameView& frame, cv::Size size);

/// The mean over a square of `side` pixels around each pixel.
cv::Mat local_mean(const cv::Mat& picture, int side);
cv::Mat resized(const cv::Mat& picture, cv::Size size);

}  // namespace smashpost::motion
