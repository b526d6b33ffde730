#pragma once

#include <opencv2/core.hpp>

#include "screen/area_reader.h"

namespace smashpost::screen {

/// Returns the picture as sRGB bytes of that size, which is at least two rows.
inline cv::Mat3b small_picture(const FrameView& picture, Size size, const Executor* threads = nullptr) {
  constexpr double kSteps = 8192;
  net::Tensor tensor;
  tensor.shape(size, 3, 1 / kSteps);
  read_area(picture, {0, 0, picture.format.size}, tensor, threads);
  const size_t pitch = (tensor.row(1) - tensor.row(0)) * sizeof(int16_t);
  cv::Mat3b bytes;
  cv::Mat(size.height, size.width, CV_16SC3, tensor.row(0), pitch).convertTo(bytes, CV_8U, 255 / kSteps, 127.5);
  return bytes;
}

}  // namespace smashpost::screen
