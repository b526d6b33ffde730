#include "motion/tracker.h"

#include <opencv2/imgproc.hpp>

#include "motion/estimator.h"
#include "motion/luma.h"
#include "motion/match.h"
#include "motion/repeat_finder.h"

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

Motion::Field chained(const Motion::Field& first, const Motion::Field& second, Size frame) {
  const auto cells_of = [](const Image<Motion::Cell>& field) {
    return cv::Mat(field.height, field.width, CV_32FC4, const_cast<Motion::Cell*>(field.pixels.data()));
  };
  const cv::Mat own = cells_of(*first);
  cv::Mat offsets(own.size(), CV_32FC2);
  cv::mixChannels(std::vector{own}, std::vector{offsets}, {0, 0, 1, 1});
  const cv::Mat further = warp(resized(cells_of(*second), own.size()), offsets, {frame.width, frame.height});
  return std::make_shared<Image<Motion::Cell>>(drawn(first->size(), [&](int x, int y) {
    const auto& next = further.at<cv::Vec4f>(y, x);
    return Motion::Cell{first->at(x, y).offset + Offset{next[0], next[1]},
                        std::min(first->at(x, y).confidence, next[2])};
  }));
}

struct Tracker::State {
  std::unique_ptr<Estimator> estimator;
  bool jittered = false;
  RepeatFinder originals;
  bool had_hud = false;
  Motion last;
  int repeats = 0;
};

Tracker::Tracker(const MotionSettings& settings, int64_t first_number)
    : state_(std::make_unique<State>(
          State{settings.from_engine() ? camera_estimator(settings, first_number) : dense_estimator(settings.quality),
                settings.jitter != Jitter::kNone})) {}

Tracker::~Tracker() = default;

Motion Tracker::next(const FrameView& picture, const std::optional<Vectors>& vectors, const Mask* hud,
                     const std::optional<FrameView>& with_hud) {
  State& state = *state_;
  // The HUD's mask differs a little from a frame to its repeat, and so does what is painted there.
  const bool came_again =
      with_hud && !state.jittered && state.originals.repeats(*with_hud, state.repeats >= kMostRepeats) && state.had_hud;
  state.had_hud = with_hud.has_value();
  if (state.estimator->repeats(picture) || came_again) {
    Motion repeat = state.last;
    repeat.kind = Motion::Kind::kRepeat;
    repeat.paused = ++state.repeats > kMostRepeats;
    if (repeat.paused) {
      repeat.field = Motion::still();
      repeat.comparison = nullptr;
      // The motion after a pause then does not depend on how long ago the pause began.
      state.estimator->hold();
    }
    return repeat;
  }
  state.last = state.estimator->advance(vectors, hud);
  state.last.frames_spanned = state.repeats > kMostRepeats ? 1 : state.repeats + 1;
  state.repeats = 0;
  return state.last;
}

}  // namespace smashpost::motion
