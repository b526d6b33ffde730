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

Motion Tracker::next(const Frame& picture, const std::optional<Vectors>& vectors, const Mask* hud,
                     const std::optional<Frame>& with_hud) {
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
