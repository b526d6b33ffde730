#include "motion/luma.h"

#include <cstring>
#include <opencv2/imgproc.hpp>

#include "color/transfer.h"

namespace smashpost::motion {
namespace {

template <typename T>
void add_samples(const FrameView& frame, int index, float weight, cv::Mat& sum) {
  const size_t step = sizeof(T) * frame.format.layout->component[index].step;
  for (int y = 0; y < sum.rows; ++y) {
    const uint8_t* from = frame.row(index, y);
    auto* to = sum.ptr<float>(y);
    for (int x = 0; x < sum.cols; ++x) {
      T sample;
      std::memcpy(&sample, from + x * step, sizeof(T));
      to[x] += weight * (std::is_floating_point_v<T> ? saturate(usable_light(sample)) : sample);
    }
  }
}

/// Adds a component, from 0 to 255 times `weight`, to a picture of its size.
void add_component(const FrameView& frame, int index, float weight, cv::Mat& sum) {
  const Layout& layout = *frame.format.layout;
  const auto add =
      std::array{add_samples<uint8_t>, add_samples<uint16_t>, add_samples<float>}[static_cast<int>(layout.sample())];
  add(frame, index, 255 / layout.peak() / static_cast<float>(1 << layout.shift) * weight, sum);
}

}  // namespace

cv::Mat channels_of(const FrameView& frame, cv::Size size) {
  std::vector<cv::Mat> channels;
  for (int c = 0; c < 3; ++c) {
    cv::Mat channel =
        cv::Mat::zeros(frame.format.component_size(c).height, frame.format.component_size(c).width, CV_32F);
    add_component(frame, c, 1, channel);
    if (frame.format.linear) cv::sqrt(channel * 255, channel);
    cv::resize(channel, channels.emplace_back(), size, 0, 0, cv::INTER_AREA);  // Enlarged chroma keeps its edges sharp.
  }
  cv::Mat merged;
  cv::merge(channels, merged);
  return merged;
}

cv::Mat luma_of(const FrameView& frame) {
  const Layout& layout = *frame.format.layout;
  cv::Mat luma = cv::Mat::zeros(frame.format.size.height, frame.format.size.width, CV_32F);
  for (int c = 0; c < (layout.yuv ? 1 : 3); ++c) add_component(frame, c, layout.yuv ? 1 : kLumaWeights[c], luma);
  if (frame.format.linear) cv::sqrt(luma * 255, luma);
  return luma;
}

void luma_bytes(const FrameView& frame, cv::Mat& luma) {
  const Format& format = frame.format;
  if (!format.layout->yuv || format.layout->depth != 8 || format.linear) return luma_of(frame).convertTo(luma, CV_8U);
  luma.create(format.size.height, format.size.width, CV_8U);
  for (int y = 0; y < luma.rows; ++y) std::memcpy(luma.ptr(y), frame.row(0, y), luma.cols);
}

cv::Mat area_mean(const cv::Mat& picture, cv::Size size) {
  // OpenCV has vector code only for halving.
  const bool halves = picture.cols % (2 * size.width) == 0 && picture.rows % (2 * size.height) == 0;
  return halves ? area_mean(resized(picture, picture.size() / 2), size) : resized(picture, size);
}

cv::Mat shrunk_luma(const FrameView& frame, cv::Size size) {
  const Format& format = frame.format;
  cv::Mat luma;
  if (format.layout->yuv && format.layout->depth == 8 && !format.linear && frame.strides[0] > 0) {
    luma = cv::Mat(format.size.height, format.size.width, CV_8U, frame.row(0, 0), frame.strides[0]);
  } else {
    luma_bytes(frame, luma);
  }
  return area_mean(luma, size);
}

cv::Mat local_mean(const cv::Mat& picture, int side) {
  cv::Mat mean;
  cv::blur(picture, mean, {side, side});
  return mean;
}

cv::Mat resized(const cv::Mat& picture, cv::Size size) {
  cv::Mat result;
  cv::resize(picture, result, size, 0, 0, size.width < picture.cols ? cv::INTER_AREA : cv::INTER_LINEAR);
  return result;
}

}  // namespace smashpost::motion
