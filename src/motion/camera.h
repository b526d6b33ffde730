#pragma once

#include <opencv2/core.hpp>

#include "motion/motion.h"

namespace smashpost::motion {

/// The affine motion that most of the textured part of a dense flow agrees on (RANSAC; Fischler and Bolles, 1981).
/// `flow` is in pixels of a frame of size `frame`, and `texture` is its size and is not 0 where the flow can be
/// trusted.
CameraMotion vote_for_camera(const cv::Mat& flow, const cv::Mat& texture, cv::Size frame);

/// Refines `camera` to a few hundredths of a pixel on two blurred frames (Lucas and Kanade, 1981).
/// `usable`, of any size, is 0 where something else moves.
CameraMotion refine_camera(CameraMotion camera, const cv::Mat& current, const cv::Mat& previous, const cv::Mat& usable);

/// The camera's offsets at the cells of a grid stretched over the frame.
cv::Mat camera_flow(const CameraMotion& camera, cv::Size grid, cv::Size frame);

}  // namespace smashpost::motion
