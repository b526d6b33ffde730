#pragma once

#include <opencv2/core.hpp>

// How well a flow explains a pair of frames. The pictures are blurred luma, all of one size.

namespace smashpost::motion {

/// `previous` moved to where `flow` says its pixels are now. `flow` is in pixels of a frame of size `frame`.
cv::Mat warp(const cv::Mat& previous, const cv::Mat& flow, cv::Size frame);

/// The squared difference, averaged over squares of `side` pixels.
cv::Mat local_error(const cv::Mat& current, const cv::Mat& warped, int side);
/// The squared gradient, likewise.
cv::Mat local_texture(const cv::Mat& picture, int side);

/// 1 where the difference is no more than jagged edges cause by themselves, falling to 0 where it is far more.
/// `scale` is the picture's pixels to one of the frame's.
cv::Mat confidence(const cv::Mat& current, const cv::Mat& warped, float scale);

/// Whether most of what has detail in either picture has no match in the other. `usable` is 0 for the HUD.
bool is_cut(const cv::Mat& current, const cv::Mat& warped, const cv::Mat& usable);

/// The same, or whether an editor has cut from one moment of a match to another on the same stage. The flow then
/// matches much of the backdrop, but the picture has jumped, and more is left unexplained than in the fastest pan.
bool is_cut_in_recording(const cv::Mat& current, const cv::Mat& previous, const cv::Mat& warped, const cv::Mat& usable);
/// Whether two frames' luma differs by no more than re-encoding one picture makes it.
bool is_repeat(const cv::Mat& current, const cv::Mat& previous);

/// The mean difference of their luma.
double mean_change(const cv::Mat& current, const cv::Mat& previous);

/// Whether they differ by no more than a hard-pressed encoder makes a repeat differ. Slow motion may differ as little,
/// so this also wants the change to be far less than `usual`, which is the mean_change() of the last real step.
bool is_compressed_repeat(const cv::Mat& current, const cv::Mat& previous, double usual);

}  // namespace smashpost::motion
