#include "motion/tracker.h"

#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "motion/camera.h"
#include "motion/jitter.h"
#include "motion/luma.h"
#include "motion/match.h"

namespace smashpost::motion {
namespace {

/// DIS needs room for its patches at every scale.
constexpr int kSmallestSide = 48;
constexpr int kMostRepeats = 3;

/// One frame's luma, in the forms that the steps need.
struct Picture {
  cv::Mat sharp;
  cv::Mat blurred;  ///< Enough that jagged edges no longer look like motion.
  cv::Mat small;    ///< Blurred, at the size of the flow.
  cv::Mat bytes;    ///< `small` in 8 bits, for DIS.
};

cv::Size flow_size(cv::Size frame, FlowQuality quality) {
  const int longest = std::array{320, 480, 960}[static_cast<int>(quality)];
  const int divisor = std::max(std::max(frame.width, frame.height) / longest, 1);
  return {std::max(frame.width / divisor, kSmallestSide), std::max(frame.height / divisor, kSmallestSide)};
}

void prepare(Picture& picture, cv::Size size) {
  cv::GaussianBlur(picture.sharp, picture.blurred, {7, 7}, 1.2);
  picture.small = resized(picture.blurred, size);
  picture.small.convertTo(picture.bytes, CV_8U);
}

/// An engine's vectors as offsets to the frame before.
cv::Mat read_vectors(const Frame& vectors, const MotionSettings& settings, cv::Size frame) {
  const Affine to_rgb = vectors.format.codes_to_rgb();
  const bool is_float = vectors.format.layout->sample() == Sample::kF32;
  const bool uv = settings.units == MotionUnits::kUv;
  const cv::Vec2f unit(settings.scale[0] * static_cast<float>(uv ? frame.width : 1),
                       settings.scale[1] * static_cast<float>(uv ? frame.height : 1));
  cv::Mat flow(vectors.format.size.height, vectors.format.size.width, CV_32FC2);
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      const Rgb value = is_float ? vectors.codes(x, y) : to_rgb(vectors.codes(x, y)) * 2 - grey(1);
      const cv::Vec2f offset(-value.r * unit[0], -value.g * unit[1]);
      flow.at<cv::Vec2f>(y, x) =
          std::abs(offset[0]) + std::abs(offset[1]) < 1e5F ? offset : cv::Vec2f();  // NaN fails too.
    }
  }
  return flow;
}

Image<Motion::Cell> as_field(const cv::Mat& offsets, const cv::Mat& trust) {
  Image<Motion::Cell> field({offsets.cols, offsets.rows});
  cv::Mat cells(offsets.size(), CV_32FC4, field.pixels.data());
  cv::mixChannels(std::vector{offsets, resized(trust, offsets.size())}, std::vector{cells}, {0, 0, 1, 1, 2, 2});
  return field;
}

}  // namespace

struct Tracker::State {
  MotionSettings settings;
  std::shared_ptr<const Mask> hud;
  cv::Ptr<cv::DISOpticalFlow> dis;
  cv::Mat usable;  ///< At the flow's size; 0 on and near the HUD.
  Picture previous;
  HaltonJitter halton;
  Motion last;
  int repeats = 0;

  void start(cv::Size size) {
    dis = cv::DISOpticalFlow::create(settings.quality == FlowQuality::kFast ? cv::DISOpticalFlow::PRESET_FAST
                                                                            : cv::DISOpticalFlow::PRESET_MEDIUM);
    dis->setFinestScale(1);
    usable = cv::Mat(size, CV_8U, cv::Scalar(255));
    if (!hud) return;
    const cv::Mat mask(hud->height, hud->width, CV_8U, const_cast<uint8_t*>(hud->pixels.data()));
    cv::erode(resized(mask, size) == 0, usable, cv::Mat::ones(7, 7, CV_8U));
  }

  /// Sets `camera`, and returns the flow that is left over where something else moves.
  cv::Mat estimate(const Picture& current, CameraMotion& camera) {
    constexpr int kWide = 9;
    constexpr double kClearWin = 6;
    const cv::Size frame = current.sharp.size();
    const cv::Size size = current.small.size();
    cv::Mat dense;
    dis->calc(current.bytes, previous.bytes, dense);
    cv::multiply(dense, cv::Scalar(1.0 * frame.width / size.width, 1.0 * frame.height / size.height), dense);
    const cv::Mat by_dense = warp(previous.small, dense, frame);
    const cv::Mat texture = local_texture(current.small, kWide);

    camera = vote_for_camera(dense, (texture > 1) & usable, frame);
    camera = refine_camera(camera, current.blurred, previous.blurred, usable);
    const cv::Mat by_camera = warp(previous.small, camera_flow(camera, size, frame), frame);
    // Dense flow also follows the crawl of jagged edges, so it must win by more than that can explain.
    const double scale = 1.0 * size.width / frame.width;
    const auto dense_wins = [&](int window) -> cv::Mat {
      return local_error(current.small, by_camera, window) >
             local_error(current.small, by_dense, window) * kClearWin + texture * (0.3 * scale * scale) + 2;
    };
    // The wide window makes the choice sure, and the narrow one keeps it from spreading past an object's outline.
    const cv::Mat moves = dense_wins(kWide);
    const cv::Mat follows = moves & dense_wins(3) & usable;
    camera = refine_camera(camera, current.blurred, previous.blurred, usable & ~moves);

    cv::Mat rest = cv::Mat::zeros(size, CV_32FC2);
    cv::subtract(dense, camera_flow(camera, size, frame), rest, follows);
    return rest;
  }

  Motion compare(const Picture& current, const std::optional<Frame>& vectors) {
    const cv::Size frame = current.sharp.size();
    const cv::Size size = current.small.size();
    Motion motion;
    CameraMotion camera;
    cv::Mat offsets = estimate(current, camera);
    cv::Mat flow = offsets + camera_flow(camera, size, frame);
    cv::Mat warped = warp(previous.small, flow, frame);
    const bool cut = is_cut(current.small, warped, usable);
    advance_jitter(motion, cut ? std::nullopt
                               : std::optional(camera.at(static_cast<float>(frame.width) / 2,
                                                         static_cast<float>(frame.height) / 2)));
    const cv::Scalar shake(motion.jitter.x - motion.previous_jitter.x, motion.jitter.y - motion.previous_jitter.y);
    camera.dx[2] += static_cast<float>(shake[0]);
    camera.dy[2] += static_cast<float>(shake[1]);
    offsets += camera_flow(camera, size, frame);
    if (vectors) {
      offsets = read_vectors(*vectors, settings, frame);
      warped = warp(previous.small, resized(offsets, size) - shake, frame);
    }
    if (vectors ? is_cut(current.small, warped, usable) : cut) {
      // An engine's vectors still describe the first frame of a scene, for the motion blur.
      if (vectors) motion.field = as_field(offsets, cv::Mat::zeros(size, CV_32F));
      return motion;
    }
    motion.kind = Motion::Kind::kMoved;
    motion.field = as_field(
        offsets, confidence(current.small, warped, static_cast<float>(size.width) / static_cast<float>(frame.width)));
    return motion;
  }

  void advance_jitter(Motion& motion, std::optional<Offset> measured) {
    motion.previous_jitter = last.jitter;
    if (settings.jitter == Jitter::kHalton) motion.jitter = halton.next(measured);
  }
};

Tracker::Tracker(const MotionSettings& settings, std::shared_ptr<const Mask> hud) : state_(std::make_unique<State>()) {
  state_->settings = settings;
  state_->hud = std::move(hud);
}

Tracker::~Tracker() = default;

Motion Tracker::next(const Frame& picture, const std::optional<Frame>& vectors) {
  State& state = *state_;
  Picture current{luma_of(picture)};
  const bool first = state.previous.sharp.empty();
  // Jitter moves every new frame, but on a soft picture by less than the noise that a repeat may have.
  const bool jittered = state.settings.jitter != Jitter::kNone;
  if (!first && (jittered ? cv::norm(current.sharp, state.previous.sharp, cv::NORM_INF) < 2
                          : is_repeat(current.sharp, state.previous.sharp))) {
    Motion repeat = state.last;
    repeat.kind = Motion::Kind::kRepeat;
    // Past a few repeats it is a pause, not a lower frame rate, and nothing is moving.
    if (++state.repeats > kMostRepeats) repeat = {Motion::Kind::kRepeat, Image<Motion::Cell>({1, 1}), repeat.jitter};
    return repeat;
  }
  const cv::Size size = flow_size(current.sharp.size(), state.settings.quality);
  prepare(current, size);
  Motion motion;
  if (first) {
    state.start(size);
    state.advance_jitter(motion, std::nullopt);
    if (vectors)
      motion.field =
          as_field(read_vectors(*vectors, state.settings, current.sharp.size()), cv::Mat::zeros(size, CV_32F));
  } else {
    motion = state.compare(current, vectors);
  }
  motion.frames_spanned = state.repeats > kMostRepeats ? 1 : state.repeats + 1;
  state.repeats = 0;
  state.previous = current;
  return state.last = motion;
}

}  // namespace smashpost::motion
