#include "motion/match.h"

#include <opencv2/imgproc.hpp>

#include "motion/luma.h"

namespace smashpost::motion {

cv::Mat warp(const cv::Mat& previous, const cv::Mat& flow, cv::Size frame) {
  const float across = static_cast<float>(previous.cols) / static_cast<float>(frame.width);
  const float down = static_cast<float>(previous.rows) / static_cast<float>(frame.height);
  cv::Mat places(flow.size(), CV_32FC2);
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      const auto& offset = flow.at<cv::Vec2f>(y, x);
      places.at<cv::Vec2f>(y, x) = {static_cast<float>(x) + offset[0] * across,
                                    static_cast<float>(y) + offset[1] * down};
    }
  }
  cv::Mat warped;
  cv::remap(previous, warped, places, cv::noArray(), cv::INTER_LINEAR, cv::BORDER_REPLICATE);
  return warped;
}

cv::Mat local_error(const cv::Mat& current, const cv::Mat& warped, int side) {
  const cv::Mat difference = current - warped;
  return local_mean(difference.mul(difference), side);
}

cv::Mat local_texture(const cv::Mat& picture, int side) {
  cv::Mat across;
  cv::Mat down;
  cv::Sobel(picture, across, CV_32F, 1, 0, 1, 0.5);
  cv::Sobel(picture, down, CV_32F, 0, 1, 1, 0.5);
  return local_mean(across.mul(across) + down.mul(down), side);
}

cv::Mat confidence(const cv::Mat& current, const cv::Mat& warped, float scale) {
  constexpr int kSide = 5;
  constexpr double kNoise = 16;  // Square codes.
  // Point sampling puts an edge up to a pixel from its true place, which shows as a difference of its gradient.
  const cv::Mat texture = cv::min(local_texture(current, kSide), local_texture(warped, kSide));
  const cv::Mat excess = local_error(current, warped, kSide) / (texture * scale + kNoise);
  return cv::min(cv::max(cv::Mat((3 - excess) / 2), 0), 1);
}

bool is_cut(const cv::Mat& current, const cv::Mat& warped, const cv::Mat& usable) {
  constexpr int kSide = 15;
  constexpr double kDetail = 8;  // Variance, in square codes, of the two pictures together.
  const cv::Mat a = current - local_mean(current, kSide);
  const cv::Mat b = warped - local_mean(warped, kSide);
  const cv::Mat detail = local_mean(a.mul(a) + b.mul(b), kSide);
  const cv::Mat detailed = (detail > kDetail) & usable;
  const cv::Mat unmatched = (local_error(a, b, kSide) > detail * 0.6) & detailed;  // A correlation below 0.4.
  const bool all_changed = cv::mean(cv::abs(current - warped), usable)[0] > 32;
  return all_changed || cv::countNonZero(unmatched) > 0.6 * cv::countNonZero(detailed);
}

bool is_cut_in_recording(const cv::Mat& current, const cv::Mat& previous, const cv::Mat& warped,
                         const cv::Mat& usable) {
  const auto apart = [&](const cv::Mat& other) { return cv::mean(cv::abs(current - other))[0]; };
  return is_cut(current, warped, usable) || (apart(previous) > 30 && apart(warped) > 8.5);
}

double mean_change(const cv::Mat& current, const cv::Mat& previous) {
  return cv::norm(current, previous, cv::NORM_L1) / static_cast<double>(current.total());
}

bool is_compressed_repeat(const cv::Mat& current, const cv::Mat& previous, double usual) {
  if (mean_change(current, previous) > std::min(0.75, usual / 2)) return false;
  cv::Mat difference;
  cv::subtract(current, previous, difference, cv::noArray(), CV_32F);
  // What an encoder mends is fine detail, which cancels out over a block. A spark does not.
  return cv::norm(local_mean(difference, 3), cv::NORM_INF) < 38 &&
         cv::norm(local_mean(difference, 8), cv::NORM_INF) < 15.5;
}

bool is_repeat(const cv::Mat& current, const cv::Mat& previous) {
  const double mean = mean_change(current, previous);
  if (mean > 0.75) return false;
  cv::Mat difference;
  cv::subtract(current, previous, difference, cv::noArray(), CV_32F);
  // An encoder skips nearly all of a repeated frame, and may mend a few blocks by much. A spark changes more than that.
  return cv::norm(local_mean(difference, 3), cv::NORM_INF) < (mean < 0.2 ? 28 : 12);
}

}  // namespace smashpost::motion
