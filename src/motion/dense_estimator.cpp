#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "motion/estimator.h"
#include "motion/luma.h"
#include "motion/match.h"

// tools/taa_model.py finds the same flow for fitting TAA's weights.

namespace smashpost::motion {
namespace {

cv::Size dense_flow_size(cv::Size frame, FlowQuality quality) {
  const int usual = std::max((std::max(frame.width, frame.height) + 240) / 480, 2);
  const int divisor = std::array{usual * 2, usual, usual / 2}[static_cast<int>(quality)];
  return {std::max(frame.width / divisor, kSmallestFlowSide), std::max(frame.height / divisor, kSmallestFlowSide)};
}

class DenseEstimator final : public Estimator {
 public:
  explicit DenseEstimator(FlowQuality quality) : quality_(quality) {}

  bool repeats(const FrameView& picture) override {
    luma_bytes(picture, current_);
    return !previous_.empty() && is_repeat(current_, previous_);
  }

  void hold() override {
    previous_small_ = blurred_small();
    cv::swap(current_, previous_);
  }

  Motion advance(const std::optional<Vectors>& /*vectors*/, const Mask* hud) override {
    const cv::Mat small = blurred_small();
    Motion motion = previous_.empty() ? Motion{} : compare(small, current_.size(), hud);
    cv::swap(current_, previous_);
    previous_small_ = small;
    return motion;
  }

 private:
  /// At the flow's size, and blurred enough that jagged edges no longer look like motion.
  [[nodiscard]] cv::Mat blurred_small() const {
    cv::Mat small = resized(current_, dense_flow_size(current_.size(), quality_));
    cv::GaussianBlur(small, small, {3, 3}, 0.6);
    return small;
  }

  /// Cuts and confidence need less detail than the flow does.
  static cv::Mat coarse_of(const cv::Mat& small) {
    cv::Mat coarse;
    resized(small, small.size() / 2).convertTo(coarse, CV_32F);
    return coarse;
  }

  Motion compare(const cv::Mat& small, cv::Size frame, const Mask* hud) {
    const cv::Mat coarse = coarse_of(small);
    cv::Mat flow;
    dis_->calc(small, previous_small_, flow);
    cv::multiply(flow, cv::Scalar(1.0 * frame.width / small.cols, 1.0 * frame.height / small.rows), flow);
    const cv::Mat earlier = coarse_of(previous_small_);
    const cv::Mat coarse_flow = resized(flow, coarse.size());
    const cv::Mat warped = warp(earlier, coarse_flow, frame);
    if (is_cut_in_recording(coarse, earlier, warped, usable_pixels(hud, coarse.size()))) return {};
    const cv::Mat trust = resized(
        confidence(coarse, warped, static_cast<float>(coarse.cols) / static_cast<float>(frame.width)), flow.size());
    // The way back from where a pixel is going is the reverse of its way there, which two rounds settle.
    cv::Mat onward = -flow;
    for (int round = 0; round < 2; ++round) onward = -warp(flow, onward, frame);
    Motion motion{Motion::Kind::kMoved, as_field(flow, trust)};
    motion.onward = as_field(onward, trust);
    motion.comparison = std::make_shared<Comparison>(Comparison{coarse, earlier, warped, coarse_flow, frame});
    return motion;
  }

  FlowQuality quality_;
  cv::Ptr<cv::DISOpticalFlow> dis_ = recording_flow();
  cv::Mat current_;
  cv::Mat previous_;
  cv::Mat previous_small_;
};

}  // namespace

cv::Ptr<cv::DISOpticalFlow> recording_flow() {
  cv::Ptr<cv::DISOpticalFlow> dis = cv::DISOpticalFlow::create(cv::DISOpticalFlow::PRESET_FAST);
  dis->setFinestScale(0);
  dis->setPatchStride(4);
  dis->setGradientDescentIterations(12);
  dis->setVariationalRefinementIterations(0);
  return dis;
}

std::unique_ptr<Estimator> dense_estimator(FlowQuality quality) { return std::make_unique<DenseEstimator>(quality); }

}  // namespace smashpost::motion
