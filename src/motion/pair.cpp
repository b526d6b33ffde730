#include "motion/pair.h"

#include <opencv2/imgproc.hpp>

#include "motion/estimator.h"
#include "motion/fixed_graphics.h"
#include "motion/luma.h"
#include "motion/match.h"
#include "net/network.h"

namespace smashpost::motion {

struct Thumbnail {
  Size frame;
  cv::Mat bytes;  ///< Blurred luma at the flow's size.
  cv::Mat luma;   ///< The same as floats.
  cv::Mat clear;  ///< Floats that are 0 on and near the HUD, and 1 elsewhere. It is empty where there is no HUD.
};

namespace {

constexpr int kGuesses = 6;
using Guesses = std::array<cv::Mat, kGuesses>;
using Flows = std::array<cv::Mat, 2>;

/// `picture` moved along a share of a flow that is in its own pixels.
cv::Mat moved(const cv::Mat& picture, const cv::Mat& flow, float share) {
  return warp(picture, flow * share, picture.size());
}

/// Writes what the network sees, at half the flow's size. For each path, it returns the log of how badly the two frames
/// match along it.
std::vector<cv::Mat> write_features(const Guesses& guesses, const Flows& paths, net::Tensor& input) {
  const cv::Size size(input.size().width, input.size().height);
  int channel = 0;
  std::vector<cv::Mat> mismatches;
  const auto write = [&](const cv::Mat& plane) {
    cv::Mat stored;
    plane.convertTo(stored, CV_16S, 1 / input.unit());
    for (int y = 0; y < size.height; ++y) {
      for (int x = 0; x < size.width; ++x) input.row(y)[x * input.channels() + channel] = stored.at<int16_t>(y, x);
    }
    ++channel;
  };
  const auto write_level = [&](const cv::Mat& difference, double floor) {
    cv::Mat square = resized(difference.mul(difference), size);
    if (square.channels() == 2) cv::transform(square.clone(), square, cv::Matx12f(1, 1));
    cv::log(square / floor + 1, square);
    if (channel < 3) mismatches.push_back(local_mean(square, 5));
    write(square / 4 - 0.5);
  };
  for (const auto& [a, b] : {std::pair{0, 1}, {2, 3}, {4, 5}, {0, 2}, {1, 3}, {0, 4}, {3, 5}})
    write_level(guesses[a] - guesses[b], 4);
  for (const cv::Mat& flow : {cv::Mat(paths[0] - paths[1]), paths[0], paths[1]}) write_level(flow, 0.25);
  const cv::Mat change = resized(guesses[1] - guesses[0] + guesses[3] - guesses[2], size);
  write(change / (cv::Mat(cv::abs(change)) + 32));
  write(resized(guesses[0] + guesses[3], size) / 255 - 1);
  return mismatches;
}

/// A guess's weight is the inverse of its path's mismatch, times a bounded factor from the network.
cv::Mat weight_of(const net::Tensor& output, int guess, const cv::Mat& mismatch) {
  constexpr float kLargestLogit = 3;
  cv::Mat weight(output.size().height, output.size().width, CV_32F);
  for (int y = 0; y < weight.rows; ++y) {
    for (int x = 0; x < weight.cols; ++x)
      weight.at<float>(y, x) = std::clamp(output.at(x, y, guess), -kLargestLogit, kLargestLogit);
  }
  cv::exp(weight - mismatch, weight);
  return weight;
}

void divide_by_sum(Guesses& weights) {
  cv::Mat sum = weights[0].clone();
  for (int i = 1; i < kGuesses; ++i) sum += weights[i];
  sum = 1 / sum;
  for (cv::Mat& weight : weights) cv::multiply(weight, sum, weight);
}

const net::Network& mixing_network() {
  static const net::Network kNetwork("between.net");
  return kNetwork;
}

}  // namespace

std::shared_ptr<const Thumbnail> thumbnail_of(const FrameView& frame, const Mask* hud, FlowQuality quality) {
  const Size whole = frame.format.size;
  const double longest = std::array{240, 320, 480}[static_cast<int>(quality)];
  const double scale = std::min(longest / std::max(whole.width, whole.height), 1.0);
  const auto side = [&](int length) {
    return std::max(static_cast<int>(std::lround(length * scale / 2)) * 2, kSmallestFlowSide);
  };
  auto small = std::make_shared<Thumbnail>(Thumbnail{whole});
  cv::GaussianBlur(shrunk_luma(frame, {side(whole.width), side(whole.height)}), small->bytes, {3, 3}, 0.6);
  small->bytes.convertTo(small->luma, CV_32F);
  if (hud == nullptr) return small;
  const cv::Mat mask(hud->height, hud->width, CV_8U, const_cast<uint8_t*>(hud->pixels.data()));
  cv::Mat clear;
  cv::erode(area_mean(mask, small->bytes.size()) < 8, clear, cv::Mat());
  clear.convertTo(small->clear, CV_32F, 1 / 255.0);
  return small;
}

struct Pair::State {
  explicit State(Executor executor) : executor(std::move(executor)) {}

  /// The two moving paths, in pixels of the flow. A flow is known at its own frame's pixels, so it is looked up where
  /// the pixel would have come from.
  [[nodiscard]] Flows paths_at(float time) const {
    return {moved(flows[0], flows[0], -time), -moved(flows[1], flows[1], time - 1)};
  }

  /// The share of each guess, at the flow's size.
  Guesses shares_at(const Flows& paths, float time) {
    const std::array along{-time, 1 - time};
    const cv::Size size = paths[0].size();
    Guesses guesses;
    executor.run(kGuesses, [&](int i, int /*worker*/) {
      guesses[i] = i < 4 ? moved(frames[i % 2]->luma, paths[i / 2], along[i % 2]) : frames[i % 2]->luma;
    });
    const std::vector<cv::Mat> mismatches =
        write_features(guesses, paths, workspace.input({size.width / 2, size.height / 2}));
    workspace.run(&executor);
    Guesses shares;
    for (int i = 0; i < kGuesses; ++i)
      shares[i] = weight_of(workspace.output(), i, mismatches[i / 2]) * (i % 2 == 0 ? 1 - time : time);
    divide_by_sum(shares);
    executor.run(kGuesses, [&](int i, int /*worker*/) {
      shares[i] = resized(shares[i], size);
      const cv::Mat& clear = frames[i % 2]->clear;
      if (clear.empty()) return;
      // The still path keeps the HUD in its place, and is the one that is left where every guess lands on it.
      cv::Mat allowed = i < 4 ? moved(clear, paths[i / 2], along[i % 2]) : cv::Mat(clear + 0.01);
      if (i < 4) cv::threshold(allowed, allowed, 0.99, 1, cv::THRESH_BINARY);
      shares[i] = shares[i].mul(allowed);
    });
    divide_by_sum(shares);
    return shares;
  }

  [[nodiscard]] Path as_path(const cv::Mat& flow, const cv::Mat& first, const cv::Mat& second) const {
    const Offset scale{static_cast<float>(frames[0]->frame.width) / static_cast<float>(flow.cols),
                       static_cast<float>(frames[0]->frame.height) / static_cast<float>(flow.rows)};
    return drawn({flow.cols, flow.rows}, [&](int x, int y) {
      return PathCell{flow.ptr<Offset>(y)[x] * scale, {first.ptr<float>(y)[x], second.ptr<float>(y)[x]}};
    });
  }

  Executor executor;
  std::array<cv::Ptr<cv::DISOpticalFlow>, 2> finders{recording_flow(), recording_flow()};
  net::Workspace workspace{mixing_network()};
  std::array<std::shared_ptr<const Thumbnail>, 2> frames;
  Flows flows;  ///< From each frame to the other.
  bool cut = false;
};

Pair::Pair(const Executor& executor) : state_(std::make_unique<State>(executor)) {}
Pair::~Pair() = default;

void Pair::compare(const std::shared_ptr<const Thumbnail>& first, const std::shared_ptr<const Thumbnail>& second) {
  State& state = *state_;
  if (state.frames == std::array{first, second}) return;
  state.frames = {};
  const std::array frames{first, second};
  std::array<bool, 2> unmatched{};
  state.executor.run(2, [&](int side, int /*worker*/) {
    const Thumbnail& own = *frames[side];
    cv::Mat flow;  // DIS would take an earlier result as its first guess.
    state.finders[side]->calc(own.bytes, frames[1 - side]->bytes, flow);
    state.flows[side] = flow;
    const cv::Size half = flow.size() / 2;
    const cv::Mat usable = own.clear.empty() ? cv::Mat(half, CV_8U, cv::Scalar(255)) : resized(own.clear, half) > 0.9;
    const cv::Mat& other = frames[1 - side]->luma;
    const cv::Mat current = resized(own.luma, half);
    const cv::Mat warped = resized(moved(other, flow, 1), half);
    unmatched[side] = is_cut_in_recording(current, resized(other, half), warped, usable);
  });
  state.cut = unmatched[0] && unmatched[1];
  state.frames = frames;
}

bool Pair::is_cut() const { return state_->cut; }

Mask Pair::fixed_graphics(const FrameView& first, const FrameView& second, const Mask* hud) const {
  return find_fixed_graphics(first, second, state_->flows[0], hud);
}

std::array<Path, 3> Pair::paths_at(float time) {
  const Flows paths = state_->paths_at(time);
  const Guesses shares = state_->shares_at(paths, time);
  return {state_->as_path(paths[0], shares[0], shares[1]), state_->as_path(paths[1], shares[2], shares[3]),
          state_->as_path(cv::Mat::zeros(paths[0].size(), CV_32FC2), shares[4], shares[5])};
}

Path Pair::streak_at(float time, int side, float reach, float weight) {
  const Flows paths = state_->paths_at(time);
  const Guesses shares = state_->shares_at(paths, time);
  const cv::Mat& clear = state_->frames[side]->clear;
  cv::Mat room;
  if (!clear.empty()) cv::distanceTransform(clear > 0, room, cv::DIST_L2, 3);
  cv::Mat flow(paths[0].size(), CV_32FC2);
  for (int y = 0; y < flow.rows; ++y) {
    for (int x = 0; x < flow.cols; ++x) {
      const auto share = [&](int path) {
        return shares[2 * path].at<float>(y, x) + shares[2 * path + 1].at<float>(y, x);
      };
      // On a plain surface all three paths agree, so the still one counts only where it is clearly the best.
      const float moving = share(0) + share(1) + 1e-6F;
      Offset travel = (paths[0].ptr<Offset>(y)[x] * share(0) + paths[1].ptr<Offset>(y)[x] * share(1)) *
                      (std::min(3 * moving, 1.0F) / moving);
      if (!room.empty()) travel = travel * std::min(room.at<float>(y, x) / (length(travel) * reach + 1e-6F), 1.0F);
      flow.ptr<Offset>(y)[x] = travel;
    }
  }
  const auto all = [&](float value) { return cv::Mat(flow.size(), CV_32F, cv::Scalar(value)); };
  return state_->as_path(flow, all(side == 0 ? weight : 0), all(side == 1 ? weight : 0));
}

}  // namespace smashpost::motion
