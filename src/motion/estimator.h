#pragma once

#include <memory>
#include <opencv2/video/tracking.hpp>
#include <optional>

#include "frame/frame_view.h"
#include "motion/motion.h"
#include "motion/tracker.h"

namespace smashpost::motion {

/// DIS needs room for its patches at every scale.
inline constexpr int kSmallestFlowSide = 48;

/// DIS as it is set for recordings, which are shrunk first. Its variational refinement costs more than it gains there.
cv::Ptr<cv::DISOpticalFlow> recording_flow();

/// Two frames' blurred luma, as floats, and the flow between them. All have one small size.
struct Comparison {
  cv::Mat current;
  cv::Mat earlier;
  cv::Mat warped;  ///< `earlier`, moved along the flow.
  cv::Mat flow;    ///< In pixels of the frame.
  cv::Size frame;
};

/// One way to find how each new picture moved from the last.
class Estimator {
 public:
  virtual ~Estimator() = default;

  /// Whether `picture` shows the same moment as the last one.
  virtual bool repeats(const FrameView& picture) = 0;
  /// Later pictures are compared with the one that repeats() has just accepted.
  virtual void hold() = 0;
  /// For the picture that repeats() has just turned down. `hud` may be null.
  virtual Motion advance(const std::optional<Vectors>& vectors, const Mask* hud) = 0;
};

/// Dense flow at a fraction of the size, for recordings.
std::unique_ptr<Estimator> dense_estimator(FlowQuality quality);

/// For an engine's jittered frames or its vectors, whose samples pile up in a history, and so would dense flow's
/// errors. One affine camera motion is fitted to the whole frame, and the dense flow is used only where it is clearly
/// better.
std::unique_ptr<Estimator> camera_estimator(const MotionSettings& settings, int64_t first_number);

/// 0 on and near the HUD, which may be null.
cv::Mat usable_pixels(const Mask* hud, cv::Size size);
/// `trust` may have any size.
Motion::Field as_field(const cv::Mat& offsets, const cv::Mat& trust);

}  // namespace smashpost::motion
