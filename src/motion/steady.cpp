#include "motion/steady.h"

#include <opencv2/imgproc.hpp>

#include "motion/luma.h"

namespace smashpost::motion {

Motion::Field steadied(const Motion::Field& field) {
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
