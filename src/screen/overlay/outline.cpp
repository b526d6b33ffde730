#include "screen/overlay/outline.h"

#include <opencv2/imgproc.hpp>

#include "screen/overlay/regions.h"

namespace smashpost::screen {
namespace {

// In codes.
constexpr int kLargestStep = 24;  // So that one strong edge passing by cannot outweigh many frames.
constexpr int kLargestChange = 60;
constexpr int kFaintStep = 4;
constexpr int kClearStep = 10;
constexpr int kSureStep = 14;
constexpr int kSteady = 12;
constexpr double kLeastDifference = 8;

cv::Mat1b largest_channel(const cv::Mat3b& picture) {
  std::array<cv::Mat1b, 3> channels;
  cv::split(picture, channels.data());
  return cv::max(cv::max(channels[0], channels[1]), channels[2]);
}

/// The pixels on both sides of each step.
cv::Mat1b either_side(const cv::Mat1b& across, const cv::Mat1b& down) {
  cv::Mat1b right;
  cv::Mat1b below;
  cv::dilate(across, right, cv::Mat::ones(1, 2, CV_8U));
  cv::dilate(down, below, cv::Mat::ones(2, 1, CV_8U));
  return right | below;
}

cv::Mat1b touching(const cv::Mat1b& shape, const cv::Mat1b& seeds, int least) {
  const Regions regions(shape);
  const std::vector<double> counts = regions.count(seeds);
  return regions.keep([&](int i) { return counts[i] >= least; });
}

/// `sums / weights`, with the gaps filled in from ever smaller copies.
cv::Mat1f spread(const cv::Mat1f& sums, const cv::Mat1f& weights) {
  if (std::min(sums.rows, sums.cols) < 4)
    return {sums.size(), static_cast<float>(cv::sum(sums)[0] / std::max(cv::sum(weights)[0], 1e-6))};
  cv::Mat1f half_sums;
  cv::Mat1f half_weights;
  cv::pyrDown(sums, half_sums);
  cv::pyrDown(weights, half_weights);
  cv::Mat1f result;
  cv::resize(spread(half_sums, half_weights), result, sums.size());
  for (int i = 0; i < static_cast<int>(sums.total()); ++i)
    result(i) = std::lerp(result(i), sums(i) / std::max(weights(i), 1e-6F), std::min(2 * weights(i), 1.0F));
  return result;
}

/// What `picture` would be under `hidden`, going by the pixels around.
cv::Mat1f expected(const cv::Mat1f& picture, const cv::Mat1b& hidden, int side) {
  cv::Mat1f weights(picture.size(), 1);
  cv::Mat1f sums = picture.clone();
  for (cv::Mat1f* part : {&weights, &sums}) cv::blur(part->setTo(0, hidden), *part, {side, side});
  return spread(sums, weights);
}

}  // namespace

void Outline::add(const cv::Mat3b& frame) {
  if (frames_++ == 0) {
    for (Steps& steps : steps_) steps = {cv::Mat3s::zeros(frame.size()), cv::Mat3s::zeros(frame.size())};
    colour_ = cv::Mat3w::zeros(frame.size());
    change_ = cv::Mat1w::zeros(frame.size());
    last_ = frame;
  }
  cv::Mat3b rise;
  cv::Mat3b fall;
  for (int axis = 0; axis < 2; ++axis) {
    const cv::Rect own(0, 0, frame.cols - 1 + axis, frame.rows - axis);
    const cv::Rect next = own + cv::Point(1 - axis, axis);
    cv::subtract(frame(next), frame(own), rise);
    cv::subtract(frame(own), frame(next), fall);
    for (cv::Mat3b* step : {&rise, &fall}) cv::threshold(*step, *step, kLargestStep, 0, cv::THRESH_TRUNC);
    cv::Mat3s sum = steps_[axis].sum(own);
    cv::Mat3s size = steps_[axis].size(own);
    cv::add(sum, rise, sum, cv::noArray(), CV_16S);
    cv::subtract(sum, fall, sum, cv::noArray(), CV_16S);
    cv::add(size, rise | fall, size, cv::noArray(), CV_16S);
  }
  cv::absdiff(frame, last_, rise);
  std::array<cv::Mat1b, 3> changes;
  cv::split(rise, changes.data());
  cv::add(change_, cv::min(changes[0] + changes[1] + changes[2], kLargestChange), change_, cv::noArray(), CV_16U);
  cv::add(colour_, frame, colour_, cv::noArray(), CV_16U);
  last_ = frame;
}

cv::Mat1b Outline::lasting(int axis, cv::Size window, float share) const {
  Steps steps = window.area() == 1 ? steps_[axis] : Steps();
  if (window.area() > 1) {
    cv::blur(steps_[axis].sum, steps.sum, window);
    cv::blur(steps_[axis].size, steps.size, window);
  }
  const cv::Mat sum = cv::abs(steps.sum);
  cv::Mat least;
  steps.size.convertTo(least, CV_16S, share, -0.499);
  cv::Mat3b mean;
  sum.convertTo(mean, CV_8U, 1.0 / frames_, -0.499);
  return largest_channel(cv::Mat3b(mean & (sum > least)));
}

cv::Mat1b Outline::mean_step(int axis) const {
  cv::Mat3b mean;
  steps_[axis].size.convertTo(mean, CV_8U, 1.0 / frames_);
  return largest_channel(mean);
}

cv::Mat1b Outline::near_clear_steps() const {
  const cv::Mat1b steps = either_side(lasting(0, {1, 1}, 0.7F) >= kClearStep, lasting(1, {1, 1}, 0.7F) >= kClearStep);
  const cv::Mat1b joined = morph(steps, cv::MORPH_CLOSE, std::max(steps.rows / 90, 2));
  return morph(with_holes_filled(joined, 0.03 * static_cast<double>(steps.total())), cv::MORPH_DILATE, 1);
}

cv::Mat1b Outline::watermarks() const {
  const cv::Mat1b steps = either_side(lasting(0, {1, 1}, 0.8F) >= kClearStep, lasting(1, {1, 1}, 0.8F) >= kClearStep);
  const cv::Mat1b shapes = morph(steps, cv::MORPH_CLOSE, 2);
  return touching(shapes, shapes, 30);
}

cv::Mat1b Outline::steady_steps(int axis) const {
  return (lasting(axis, {1, 1}, 0.85F) >= kSureStep) & (change_ < 2 * kSteady * pairs());
}

std::optional<Overlay::Probe> Outline::probe_at(int x, int y, int axis) const {
  const cv::Vec3s sums = steps_[axis].sum(y, x);
  const auto channel =
      std::max_element(sums.val, sums.val + 3, [](int a, int b) { return std::abs(a) < std::abs(b); }) - sums.val;
  const int sum = sums.val[channel];
  if (std::abs(sum) < kSureStep * frames_ || std::abs(sum) * 100 < 85 * steps_[axis].size(y, x).val[channel])
    return std::nullopt;
  return Overlay::Probe{static_cast<uint16_t>(x), static_cast<uint16_t>(y), static_cast<uint8_t>(axis),
                        static_cast<uint8_t>(channel), sum > 0};
}

cv::Mat1b Outline::walls(const cv::Mat1b& change, const cv::Mat1b& ignored) const {
  const cv::Mat1b across = lasting(0, {1, 1}, 0.85F) & ~ignored;
  const cv::Mat1b down = lasting(1, {1, 1}, 0.85F) & ~ignored;
  // A line that the camera moves along lasts too, but a corner does not.
  const cv::Mat1b corners = (across >= kSureStep) & (down >= kSureStep) & (morph(change, cv::MORPH_ERODE, 1) < kSteady);
  const cv::Mat1b steps = either_side(across >= kFaintStep, down >= kFaintStep);
  cv::Mat1b found = touching(steps, corners, 3);
  // A faint panel's side shows only along its length, and counts where it is near something sure.
  const cv::Mat1b sides = either_side(lasting(0, {1, 13}, 0.7F) > kFaintStep, lasting(1, {13, 1}, 0.7F) > kFaintStep);
  for (int round = 0; round < 2; ++round)
    found |= sides & touching(steps | sides, morph(found, cv::MORPH_DILATE, std::max(found.rows / 54, 4)), 1);
  return morph(found, cv::MORPH_CLOSE, 2);
}

cv::Mat1b Outline::mask(const cv::Mat1b& likely, const cv::Mat1b& ignored) const {
  cv::Mat1b change;
  change_.convertTo(change, CV_8U, 1.0 / pairs());
  cv::Mat1b within = with_holes_filled(walls(change, ignored), 0.03 * static_cast<double>(change.total()));
  if (!likely.empty()) {
    cv::Mat1b stretched;
    cv::resize(likely, stretched, change.size(), 0, 0, cv::INTER_NEAREST);
    within |= stretched;
  }
  within = morph(within, cv::MORPH_DILATE, 1);

  cv::Mat1f difference = cv::Mat1f::zeros(change.size());
  cv::Mat1f mean;
  for (int c = 0; c < 3; ++c) {
    cv::Mat sum;
    cv::extractChannel(colour_, sum, c);
    sum.convertTo(mean, CV_32F, 1.0 / frames_);
    difference = cv::max(difference, cv::Mat1f(cv::abs(mean - expected(mean, within, 5))));
  }
  // Where the scene has moved little, its mean is still rough.
  const cv::Mat1f enough = kLeastDifference + 2 * expected(difference, within, 15);
  cv::Mat1b calm;
  cv::medianBlur(change, calm, 3);
  const cv::Mat1b steady = cv::Mat1f(calm) < 0.4 * expected(cv::Mat1f(change), within, 5);
  const cv::Mat1b sure = with_holes_filled(within & ((difference > enough) | steady), 12);
  const cv::Mat1b rim = morph(sure, cv::MORPH_DILATE, 1) & (difference > enough / 2);
  return (sure | (rim & 96)) & ~ignored;
}

}  // namespace smashpost::screen
