#include "motion/tracker.h"

#include <opencv2/imgproc.hpp>

#include "motion/estimator.h"
#include "motion/luma.h"

namespace smashpost::motion {

cv::Mat usable_pixels(const Mask* hud, cv::Size size) {
  cv::Mat usable(size, CV_8U, cv::Scalar(255));
  if (hud == nullptr) return usable;
  const cv::Mat mask(hud->height, hud->width, CV_8U, const_cast<uint8_t*>(hud->pixels.data()));
  cv::Mat small;
  cv::resize(mask, small, size, 0, 0, cv::INTER_LINEAR);  // The margin below covers what this passes over.
  cv::erode(small == 0, usable, cv::Mat::ones(7, 7, CV_8U));
  return usable;
}

Motion::Field as_field(const cv::Mat& offsets, const cv::Mat& trust) {
  auto field = std::make_shared<Image<Motion::Cell>>(Size{offsets.cols, offsets.rows});
  cv::Mat cells(offsets.size(), CV_32FC4, field->pixels.data());
  cv::mixChannels(std::vector{offsets, resized(trust, offsets.size())}, std::vector{cells}, {0, 0, 1, 1, 2, 2});
  return field;
}

struct Tracker::State {
  std::unique_ptr<Estimator> estimator;
  Motion last;
  int repeats = 0;
};

Tracker::Tracker(const MotionSettings& settings)
    : state_(std::make_unique<State>(
          State{settings.from_engine() ? camera_estimator(settings) : dense_estimator(settings.quality)})) {}

Tracker::~Tracker() = default;

Motion Tracker::next(const Frame& picture, const std::optional<Frame>& vectors, const Mask* hud) {
  // Past a few repeats it is a pause, not a lower frame rate.
  constexpr int kMostRepeats = 3;
  State& state = *state_;
  if (state.estimator->repeats(picture)) {
    Motion repeat = state.last;
    repeat.kind = Motion::Kind::kRepeat;
    repeat.paused = ++state.repeats > kMostRepeats;
    if (repeat.paused) repeat.field = Motion::still();
    return repeat;
  }
  state.last = state.estimator->advance(vectors, hud);
  state.last.frames_spanned = state.repeats > kMostRepeats ? 1 : state.repeats + 1;
  state.repeats = 0;
  return state.last;
}

}  // namespace smashpost::motion
