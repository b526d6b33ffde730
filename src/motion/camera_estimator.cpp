#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "motion/camera.h"
#include "motion/estimator.h"
#include "motion/jitter.h"
#include "motion/luma.h"
#include "motion/match.h"

namespace smashpost::motion {
namespace {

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
  return {std::max(frame.width / divisor, kSmallestFlowSide), std::max(frame.height / divisor, kSmallestFlowSide)};
}

void prepare(Picture& picture, cv::Size size) {
  cv::GaussianBlur(picture.sharp, picture.blurred, {7, 7}, 1.2);
  picture.small = resized(picture.blurred, size);
  picture.small.convertTo(picture.bytes, CV_8U);
}

/// An engine's vectors as offsets to the frame before.
cv::Mat read_vectors(const Vectors& given, const MotionSettings& settings, cv::Size frame) {
  const FrameView& vectors = given.frame;
  const Affine to_rgb = vectors.format.codes_to_rgb();
  const bool is_float = vectors.format.layout->sample() == Sample::kF32;
  const bool uv = settings.units == MotionUnits::kUv;
  const cv::Vec2f unit(given.scale * settings.scale[0] * static_cast<float>(uv ? frame.width : 1),
                       given.scale * settings.scale[1] * static_cast<float>(uv ? frame.height : 1));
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

class CameraEstimator final : public Estimator {
 public:
  CameraEstimator(MotionSettings settings, int64_t first_number)
      : settings_(std::move(settings)),
        dis_(cv::DISOpticalFlow::create(settings_.quality == FlowQuality::kFast ? cv::DISOpticalFlow::PRESET_FAST
                                                                                : cv::DISOpticalFlow::PRESET_MEDIUM)),
        halton_(first_number) {
    dis_->setFinestScale(1);
  }

  bool repeats(const FrameView& picture) override {
    current_ = {luma_of(picture)};
    if (previous_.sharp.empty()) return false;
    // Jitter moves every new frame, but on a soft picture by less than the noise that a repeat may have.
    return settings_.jitter != Jitter::kNone ? cv::norm(current_.sharp, previous_.sharp, cv::NORM_INF) < 2
                                             : is_repeat(current_.sharp, previous_.sharp);
  }

  void hold() override {
    prepare(current_, flow_size(current_.sharp.size(), settings_.quality));
    previous_ = current_;
  }

  Motion advance(const std::optional<Vectors>& vectors, const Mask* hud) override {
    const cv::Size size = flow_size(current_.sharp.size(), settings_.quality);
    prepare(current_, size);
    usable_ = usable_pixels(hud, size);
    Motion motion;
    if (previous_.sharp.empty()) {
      advance_jitter(std::nullopt);
      if (vectors)
        motion.field = as_field(read_vectors(*vectors, settings_, current_.sharp.size()), cv::Mat::zeros(size, CV_32F));
    } else {
      motion = compare(current_, vectors);
    }
    motion.jitter = jitter_;
    previous_ = current_;
    return motion;
  }

 private:
  /// Sets `camera`, and returns the flow that is left over where something else moves.
  cv::Mat estimate(const Picture& current, CameraMotion& camera) {
    constexpr int kWide = 9;
    constexpr double kClearWin = 6;
    const cv::Size frame = current.sharp.size();
    const cv::Size size = current.small.size();
    cv::Mat dense;
    dis_->calc(current.bytes, previous_.bytes, dense);
    cv::multiply(dense, cv::Scalar(1.0 * frame.width / size.width, 1.0 * frame.height / size.height), dense);
    const cv::Mat by_dense = warp(previous_.small, dense, frame);
    const cv::Mat texture = local_texture(current.small, kWide);

    camera = vote_for_camera(dense, (texture > 1) & usable_, frame);
    camera = refine_camera(camera, current.blurred, previous_.blurred, usable_);
    const cv::Mat by_camera = warp(previous_.small, camera_flow(camera, size, frame), frame);
    // Dense flow also follows the crawl of jagged edges, so it must win by more than that can explain.
    const double scale = 1.0 * size.width / frame.width;
    const auto dense_wins = [&](int window) -> cv::Mat {
      return local_error(current.small, by_camera, window) >
             local_error(current.small, by_dense, window) * kClearWin + texture * (0.3 * scale * scale) + 2;
    };
    // The wide window makes the choice sure, and the narrow one keeps it from spreading past an object's outline.
    const cv::Mat moves = dense_wins(kWide);
    const cv::Mat follows = moves & dense_wins(3) & usable_;
    camera = refine_camera(camera, current.blurred, previous_.blurred, usable_ & ~moves);

    cv::Mat rest = cv::Mat::zeros(size, CV_32FC2);
    cv::subtract(dense, camera_flow(camera, size, frame), rest, follows);
    return rest;
  }

  Motion compare(const Picture& current, const std::optional<Vectors>& vectors) {
    const cv::Size frame = current.sharp.size();
    const cv::Size size = current.small.size();
    Motion motion;
    CameraMotion camera;
    cv::Mat offsets = estimate(current, camera);
    cv::Mat flow = offsets + camera_flow(camera, size, frame);
    cv::Mat warped = warp(previous_.small, flow, frame);
    const bool cut = is_cut(current.small, warped, usable_);
    const Offset step = advance_jitter(
        cut ? std::nullopt
            : std::optional(camera.at(static_cast<float>(frame.width) / 2, static_cast<float>(frame.height) / 2)));
    const cv::Scalar shake(step.x, step.y);
    camera.dx[2] += static_cast<float>(shake[0]);
    camera.dy[2] += static_cast<float>(shake[1]);
    offsets += camera_flow(camera, size, frame);
    if (vectors) {
      offsets = read_vectors(*vectors, settings_, frame);
      warped = warp(previous_.small, resized(offsets, size) - shake, frame);
    }
    if (vectors ? is_cut(current.small, warped, usable_) : cut) {
      // An engine's vectors still describe the first frame of a scene, for the motion blur.
      if (vectors) motion.field = as_field(offsets, cv::Mat::zeros(size, CV_32F));
      return motion;
    }
    motion.kind = Motion::Kind::kMoved;
    motion.field = as_field(
        offsets, confidence(current.small, warped, static_cast<float>(size.width) / static_cast<float>(frame.width)));
    return motion;
  }

  /// Returns how far the jitter has moved.
  Offset advance_jitter(std::optional<Offset> measured) {
    const Offset before = jitter_;
    if (settings_.jitter == Jitter::kHalton) jitter_ = halton_.next(measured);
    return jitter_ - before;
  }

  MotionSettings settings_;
  cv::Ptr<cv::DISOpticalFlow> dis_;
  cv::Mat usable_;  ///< At the flow's size.
  Picture current_;
  Picture previous_;
  HaltonJitter halton_;
  Offset jitter_;
};

}  // namespace

std::unique_ptr<Estimator> camera_estimator(const MotionSettings& settings, int64_t first_number) {
  return std::make_unique<CameraEstimator>(settings, first_number);
}

}  // namespace smashpost::motion
