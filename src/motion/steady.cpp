#include "motion/steady.h"

#include <opencv2/imgproc.hpp>

#include "motion/camera.h"
#include "motion/estimator.h"
#include "motion/luma.h"
#include "motion/match.h"

namespace smashpost::motion {
namespace {

/// On a plain or repeating backdrop, and where a flash has just gone, the flow matches a wrong part of the picture as
/// well as the right one. So it is kept only where it explains clearly more than the camera's motion does.
Motion::Field led_by_camera(const Image<Motion::Cell>& field, const Comparison& seen) {
  constexpr int kSide = 7;
  constexpr double kNoise = 16;  // Square codes.
  const CameraMotion camera = vote_for_camera(seen.flow, local_texture(seen.current, kSide) > 0.5, seen.frame);
  const cv::Mat by_camera = warp(seen.earlier, camera_flow(camera, seen.flow.size(), seen.frame), seen.frame);
  // What moves in this frame shows as contrast in it. Any error beyond that comes from what has vanished.
  const cv::Mat mean = local_mean(seen.current, kSide);
  const cv::Mat contrast = local_mean(seen.current.mul(seen.current), kSide) - mean.mul(mean);
  const cv::Mat missed = cv::min(local_error(seen.current, by_camera, kSide), cv::Mat(contrast * 2));
  const cv::Mat gain = (missed + kNoise) / (local_error(seen.current, seen.warped, kSide) + kNoise);
  const cv::Size size(field.width, field.height);
  const cv::Mat own = resized(cv::min(cv::max(cv::Mat(gain - 1.25), 0), 1), size);
  const cv::Mat general = camera_flow(camera, size, seen.frame);
  const float scale = static_cast<float>(seen.current.cols) / static_cast<float>(seen.frame.width);
  const cv::Mat trust = resized(confidence(seen.current, by_camera, scale), size);
  return std::make_shared<Image<Motion::Cell>>(drawn(field.size(), [&](int x, int y) {
    const Motion::Cell& cell = field.at(x, y);
    const Offset usual = general.ptr<Offset>(y)[x];
    return Motion::Cell{usual + (cell.offset - usual) * own.at<float>(y, x),
                        std::max(cell.confidence, trust.at<float>(y, x))};
  }));
}

}  // namespace

Motion::Field steadied(const Motion& motion) {
  const Motion::Field field = motion.comparison ? led_by_camera(*motion.field, *motion.comparison) : motion.field;
  const auto blurred = [](const cv::Mat& plane) {
    cv::Mat result;
    cv::GaussianBlur(plane, result, {}, 2.5);
    return result;
  };
  // The sums of trusted motion and of its square give a mean and a variance. They need only half the field's size.
  cv::Mat sums(field->height, field->width, CV_32FC4);
  std::ranges::transform(field->pixels, sums.ptr<cv::Vec4f>(), [](const Motion::Cell& cell) {
    return cv::Vec4f(cell.offset.x, cell.offset.y, dot(cell.offset, cell.offset), 1) * (cell.confidence + 0.02F);
  });
  const Size size = shrunk(field->size(), 2);
  sums = blurred(resized(sums, {size.width, size.height}));
  auto steady = std::make_shared<Image<Motion::Cell>>(drawn(size, [&](int x, int y) {
    const auto& sum = sums.at<cv::Vec4f>(y, x);
    const Offset mean = Offset{sum[0], sum[1]} * (1 / sum[3]);
    const float agreement = dot(mean, mean) / (sum[2] / sum[3] + 1e-6F);
    return Motion::Cell{mean * (agreement * std::min(sum[3] / 0.6F, 1.0F)), 1};
  }));
  const cv::Mat cells(size.height, size.width, CV_32FC4, steady->pixels.data());
  blurred(cells).copyTo(cells);
  return steady;
}

}  // namespace smashpost::motion
