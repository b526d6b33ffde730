#include "screen/overlay/finder.h"

#include <fmt/core.h>

#include <opencv2/imgproc.hpp>
#include <opencv2/video/tracking.hpp>

#include "motion/camera.h"
#include "motion/luma.h"
#include "screen/overlay/outline.h"
#include "screen/overlay/shape.h"

namespace smashpost::screen {
namespace {

using namespace motion;

constexpr int kLongestSide = 640;
constexpr int kLongestMaskSide = 1920;
constexpr int kSmallestSide = 48;
constexpr int kLeastPairs = 4;
constexpr double kShortestGap = 0.06;  // Seconds between the frames that are looked at.
constexpr double kLongestGap = 4;      // Seconds that a frame waits for the camera to move.
constexpr float kEdge = 14 * 14;       // Square codes across two pixels, over the three channels.
constexpr float kSteadyCodes = 10;
constexpr float kLeastTravel = 4;  // Pixels.

/// A frame at the size that it is studied at.
struct Study {
  cv::Mat3f colour;
  cv::Mat3f across;  ///< The gradient.
  cv::Mat3f down;
  cv::Mat1b grey;
  double time = 0;
};

Study study_of(const FrameView& picture, double time) {
  const Size frame = picture.format.size;
  const int divisor = (std::max(frame.width, frame.height) + kLongestSide - 1) / kLongestSide;
  Study view;
  view.colour = channels_of(
      picture, {std::max(frame.width / divisor, kSmallestSide), std::max(frame.height / divisor, kSmallestSide)});
  cv::Sobel(view.colour, view.across, CV_32F, 1, 0, 1);
  cv::Sobel(view.colour, view.down, CV_32F, 0, 1, 1);
  cv::Mat grey;
  cv::transform(view.colour, grey, picture.format.layout->yuv ? cv::Matx13f(1, 0, 0) : cv::Matx13f(0.25, 0.5, 0.25));
  grey.convertTo(view.grey, CV_8U);
  view.time = time;
  return view;
}

/// The structure tensor of one pixel.
struct Edge {
  float xx, xy, yy;

  Edge(const cv::Vec3f& across, const cv::Vec3f& down)
      : xx(across.dot(across)), xy(across.dot(down)), yy(down.dot(down)) {}
  [[nodiscard]] float strength() const { return xx + yy; }
  [[nodiscard]] bool runs_like(const Edge& other) const {
    return (xx - yy) * (other.xx - other.yy) + 4 * xy * other.xy > 0.5F * strength() * other.strength();
  }
  /// By more than a pixel, and at more than a glancing angle.
  [[nodiscard]] bool is_crossed_by(Offset v) const {
    return xx * v.x * v.x + 2 * xy * v.x * v.y + yy * v.y * v.y >
           std::max(2.0F, 0.12F * (v.x * v.x + v.y * v.y)) * strength();
  }
};

/// Two views, pixel by pixel.
struct Pair {
  const Study& before;
  const Study& after;

  [[nodiscard]] Edge first(int i) const { return {before.across(i), before.down(i)}; }
  [[nodiscard]] Edge second(int i) const { return {after.across(i), after.down(i)}; }
  [[nodiscard]] Edge stronger(int i) const { return first(i).strength() > second(i).strength() ? first(i) : second(i); }
  [[nodiscard]] bool same_edge(int i) const {
    return Edge(after.across(i) - before.across(i), after.down(i) - before.down(i)).strength() <
           0.15F * stronger(i).strength();
  }
};

/// Whether edges have moved over most of the picture, and not only where the fighters are.
bool scene_moved(const cv::Mat1b& edges, const cv::Mat1b& moved) {
  const auto cells = [](const cv::Mat1b& pixels) {
    cv::Mat shares;
    pixels.convertTo(shares, CV_32F, 1.0 / 255);
    return resized(shares, {16, 9});
  };
  const cv::Mat textured = cells(edges) > 0.015;
  const int moving = cv::countNonZero(textured & (cells(moved) > cells(edges) * 0.5));
  return moving > 0.2 * static_cast<double>(textured.total()) && moving > 0.55 * cv::countNonZero(textured);
}

/// The same by each cell's own contrast, so that a dark scene counts, and with any motion, however unlike a pan.
bool scene_changed(const Pair& pair) {
  constexpr float kFlat = 3 * 3;
  cv::Mat2f energy(pair.after.grey.size());
  for (int i = 0; i < static_cast<int>(energy.total()); ++i) {
    energy(i) = {
        pair.first(i).strength() + pair.second(i).strength(),
        Edge(pair.after.across(i) - pair.before.across(i), pair.after.down(i) - pair.before.down(i)).strength()};
  }
  int textured = 0;
  int changed = 0;
  const cv::Mat2f cells = resized(energy, {16, 9});
  for (const cv::Vec2f& cell : cells) {
    textured += static_cast<int>(cell[0] > kFlat);
    changed += static_cast<int>(cell[0] > kFlat && cell[1] > 0.35F * cell[0]);
  }
  return changed > 0.2 * static_cast<double>(cells.total()) && changed > 0.55 * textured;
}

cv::Mat3b in_full(const FrameView& picture) {
  const Format& format = picture.format;
  const int divisor = (std::max(format.size.width, format.size.height) + kLongestMaskSide - 1) / kLongestMaskSide;
  const Size size = shrunk(format.size, divisor);
  cv::Mat colour = channels_of(picture, {size.width, size.height});
  const Affine to_rgb =
      Affine::scaling(grey(format.layout->peak() / 255)).then(format.codes_to_rgb()).then(Affine::scaling(grey(255)));
  cv::Matx34f matrix;
  for (int i = 0; i < 12; ++i) matrix.val[i] = i % 4 < 3 ? to_rgb.rows[i / 4][i % 4] : to_rgb.offset[i / 4];
  cv::transform(colour, colour, matrix);
  return colour;
}

}  // namespace

struct OverlayFinder::State {
  cv::Ptr<cv::DISOpticalFlow> dis = cv::DISOpticalFlow::create(cv::DISOpticalFlow::PRESET_FAST);
  Study anchor;   ///< The last view that counted.
  Study earlier;  ///< One from a few pairs before that.
  double last_time = 0;
  HudEvidence evidence;
  Outline outline;
  Study outlined;  ///< The last view that the outline was given.
  Size size;

  /// The scene's motion at each pixel; empty until it has moved far enough that its distant parts have moved too.
  cv::Mat2f scene_flow(const Pair& pair) {
    const cv::Size size = pair.after.grey.size();
    cv::Mat1b edges(size);
    cv::Mat1b moved(size);
    for (int i = 0; i < size.area(); ++i) {
      edges(i) = pair.stronger(i).strength() > kEdge ? 255 : 0;
      moved(i) = edges(i) != 0 && !pair.same_edge(i) ? 255 : 0;
    }
    if (!scene_moved(edges, moved)) return {};
    cv::Mat dense;
    dis->calc(pair.after.grey, pair.before.grey, dense);
    const cv::Mat2f flow = camera_flow(vote_for_camera(dense, moved, size), size, size);
    return cv::norm(flow) / std::sqrt(size.area()) < kLeastTravel ? cv::Mat2f() : flow;
  }

  void count(const Pair& pair, const cv::Mat2f& flow) {
    if (evidence.pairs++ == 0) {
      for (cv::Mat1b* counts : {&evidence.steady, &evidence.aligned, &evidence.crossed, &evidence.held})
        *counts = cv::Mat1b::zeros(flow.size());
    }
    for (int i = 0; i < flow.size().area(); ++i) {
      const cv::Vec3f change = pair.after.colour(i) - pair.before.colour(i);
      if (change.dot(change) < kSteadyCodes * kSteadyCodes) ++evidence.steady(i);
      const Edge first = pair.first(i);
      const Edge second = pair.second(i);
      if (std::max(first.strength(), second.strength()) <= kEdge) continue;
      if (std::min(first.strength(), second.strength()) > kEdge && (first.runs_like(second) || pair.same_edge(i)))
        ++evidence.aligned(i);
      if (!pair.stronger(i).is_crossed_by({flow(i)[0], flow(i)[1]})) continue;
      ++evidence.crossed(i);
      if (pair.same_edge(i)) ++evidence.held(i);
    }
  }
};

OverlayFinder::OverlayFinder() : state_(std::make_unique<State>()) {}
OverlayFinder::~OverlayFinder() = default;

int OverlayFinder::pairs() const { return std::max(state_->evidence.pairs, state_->outline.pairs()); }

void OverlayFinder::add(const FrameView& picture, double time) {
  State& state = *state_;
  const bool started = !state.anchor.grey.empty();
  const double gap = time - state.last_time;  // 0 when a caller gives no times.
  if (pairs() >= kEnoughPairs || (started && gap > 0 && gap < kShortestGap)) return;
  state.last_time = time;
  Study view = study_of(picture, time);
  const bool afresh = std::exchange(state.size, picture.format.size) != picture.format.size;
  if (afresh) state.outline = {};
  if (afresh || scene_changed({state.outlined, view})) {
    state.outline.add(in_full(picture));
    state.outlined = view;
  }
  if (afresh) {
    state.evidence = {};
  } else if (std::abs(time - state.anchor.time) < kLongestGap) {
    const Pair pair{state.anchor, view};
    const cv::Mat2f flow = state.scene_flow(pair);
    if (flow.empty()) return;
    // Over a longer time, a slow drift and the far background show their motion too.
    const Pair longer{state.earlier, view};
    const bool recent =
        state.earlier.grey.size() == view.grey.size() && std::abs(time - state.earlier.time) < kLongestGap;
    const cv::Mat2f longer_flow = recent ? state.scene_flow(longer) : cv::Mat2f();
    longer_flow.empty() ? state.count(pair, flow) : state.count(longer, longer_flow);
  }
  if (state.evidence.pairs % 3 == 0) state.earlier = state.anchor;
  state.anchor = std::move(view);
}

OverlayFinding OverlayFinder::find() const {
  const State& state = *state_;
  const auto nothing = [&](const char* cause) {
    return OverlayFinding{nullptr, fmt::format("{}, so nothing is masked", cause)};
  };
  if (state.outline.pairs() < kLeastPairs)
    return nothing("the camera moves too little to tell a HUD from the background");
  const cv::Mat1b shape = state.outline.mask(
      state.evidence.pairs < kLeastPairs ? cv::Mat1b() : hud_shape(state.evidence), cv::Mat1b(state.outline.size(), 0));
  const double share = cv::mean(shape)[0] / 255;
  if (share < 0.0005) return nothing("no overlay stays put");
  if (share > 0.55) return nothing("most of the picture stays put, which may be a still background");
  Mask mask({shape.cols, shape.rows});
  std::copy(shape.begin(), shape.end(), mask.pixels.begin());
  return {std::make_shared<Overlay>(mask, std::vector<Overlay::Part>()),
          fmt::format("the HUD covers {:.1f}% of the picture", share * 100)};
}

}  // namespace smashpost::screen
