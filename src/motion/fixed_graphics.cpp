#include "motion/fixed_graphics.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>
#include <vector>

#include <array>
#include "motion/luma.h"

namespace smashpost::motion {
namespace {

/// With a still camera the whole backdrop stays put, and a fighter must pass in front of it.
bool camera_moves(const cv::Mat& flow, float scale) {
  int moving = 0;
  for (const cv::Vec2f& travel : cv::Mat_<cv::Vec2f>(flow)) moving += travel.dot(travel) * scale * scale > 1 ? 1 : 0;
  return moving > flow.rows * flow.cols / 2;
}

/// Two frames' luma, and the camera's motion between them.
class GraphicsSearch {
 public:
  GraphicsSearch(const FrameView& first, const FrameView& second, const cv::Mat& flow, cv::Vec2f scale, const Mask* hud)
      : first_(first), second_(second) {
    constexpr int kNoise = 4;
    luma_bytes(first, before_);
    luma_bytes(second, after_);
    cv::absdiff(before_, after_, open_);
    open_ = open_ <= kNoise;
    if (hud != nullptr)
      open_.setTo(0, cv::Mat(hud->height, hud->width, CV_8U, const_cast<uint8_t*>(hud->pixels.data())));
    // A graphic drags the flow near it to a halt, so the flow is averaged over a far wider area.
    cv::multiply(local_mean(flow, std::max(flow.cols, flow.rows) / 4 | 1), cv::Scalar(scale[0], scale[1]), camera_, 1,
                 CV_32S);
  }

  /// Returns the pixels of every patch of one brightness that is the same in both frames, although the camera's motion
  /// should have changed much of it.
  std::vector<cv::Point> run() {
    constexpr size_t kLeastPixels = 24;
    std::vector<cv::Point> found;
    for (int y = 0; y < open_.rows; ++y) {
      const uint8_t* open = open_.ptr<uint8_t>(y);
      for (int x = y % 2; x < open_.cols; x += 2) {
        if (open[x] == 0 || !ends_at({x, y}) || !is_unexplained({x, y}, kPlain * 3)) continue;
        const std::vector<cv::Point>& patch = patch_at({x, y});
        if (patch.size() < kLeastPixels || patch.size() > open_.total() / 50) continue;
        const auto unexplained =
            std::ranges::count_if(patch, [&](cv::Point point) { return is_unexplained(point, kPlain * 2); });
        if (5 * unexplained >= std::ssize(patch) && is_sharp(patch))
          found.insert(found.end(), patch.begin(), patch.end());
      }
    }
    return found;
  }

 private:
  static constexpr int kPlain = 10;  // A patch's luma varies by up to this.

  static int luma_at(const cv::Mat& luma, cv::Point point) {
    return luma.at<uint8_t>(std::clamp(point.y, 0, luma.rows - 1), std::clamp(point.x, 0, luma.cols - 1));
  }

  /// Whether both frames have an edge just right of this pixel, or just below it.
  [[nodiscard]] bool ends_at(cv::Point point) const {
    const int own = before_.at<uint8_t>(point);
    const auto differs = [&](cv::Point next) {
      return std::abs(own - luma_at(before_, next)) > 2 * kPlain && std::abs(own - luma_at(after_, next)) > 2 * kPlain;
    };
    return differs({point.x + 1, point.y}) || differs({point.x, point.y + 1});
  }

  [[nodiscard]] bool is_unexplained(cv::Point point, int error) const {
    const auto travel = camera_.at<cv::Point>(point.y * camera_.rows / open_.rows, point.x * camera_.cols / open_.cols);
    const int own = before_.at<uint8_t>(point);
    return std::abs(own - luma_at(after_, point + travel)) > error ||
           std::abs(own - luma_at(before_, point - travel)) > error;
  }

  /// Takes the patch out of `open_`.
  const std::vector<cv::Point>& patch_at(cv::Point seed) {
    const int level = before_.at<uint8_t>(seed);
    patch_ = {seed};
    open_.at<uint8_t>(seed) = 0;
    for (size_t i = 0; i < patch_.size(); ++i) {
      for (const cv::Point& step : kSteps) {
        const cv::Point next = patch_[i] + step;
        if (!next.inside({0, 0, open_.cols, open_.rows}) || open_.at<uint8_t>(next) == 0 ||
            std::abs(before_.at<uint8_t>(next) - level) > kPlain)
          continue;
        open_.at<uint8_t>(next) = 0;
        patch_.push_back(next);
      }
    }
    return patch_;
  }

  /// Whether most of a patch's outline is an edge in both frames. Where a plain part of the scene only overlaps
  /// itself, each side of the overlap is an edge in just one.
  [[nodiscard]] bool is_sharp(const std::vector<cv::Point>& patch) const {
    const auto is_edge = [](const FrameView& frame, cv::Point point, cv::Point step) {
      const Size size = frame.format.size;
      const Rgb change = frame.codes(point.x, point.y) - frame.codes(std::clamp(point.x + step.x, 0, size.width - 1),
                                                                     std::clamp(point.y + step.y, 0, size.height - 1));
      return std::max(max_channel(change), -min_channel(change)) * 255 > kPlain * frame.format.layout->peak();
    };
    int in_either = 0;
    int in_both = 0;
    for (const cv::Point& point : patch) {
      for (const cv::Point& step : kSteps) {
        const bool first = is_edge(first_, point, step);
        const bool second = is_edge(second_, point, step);
        in_either += first || second ? 1 : 0;
        in_both += first && second ? 1 : 0;
      }
    }
    return 4 * in_both > 3 * in_either;
  }

  inline static const std::array<cv::Point, 4> kSteps{{{1, 0}, {-1, 0}, {0, 1}, {0, -1}}};

  const FrameView& first_;
  const FrameView& second_;
  cv::Mat before_;
  cv::Mat after_;
  cv::Mat open_;  ///< These pixels are the same in both frames, and in no patch yet.
  cv::Mat camera_;
  std::vector<cv::Point> patch_;
};

}  // namespace

Mask find_fixed_graphics(const FrameView& first, const FrameView& second, const cv::Mat& flow, const Mask* hud) {
  const Size size = first.format.size;
  const cv::Vec2f scale(static_cast<float>(size.width) / static_cast<float>(flow.cols),
                        static_cast<float>(size.height) / static_cast<float>(flow.rows));
  if (!camera_moves(flow, scale[0])) return {};
  const std::vector<cv::Point> points = GraphicsSearch(first, second, flow, scale, hud).run();
  if (points.empty()) return {};
  Mask mask(size);
  const Layout& layout = *first.format.layout;
  for (const cv::Point& point : points) {
    for (int i = 0; i < 4; ++i)
      mask.at(std::min(point.x ^ (i % 2 & layout.chroma_x), size.width - 1),
              std::min(point.y ^ (i / 2 & layout.chroma_y), size.height - 1)) = 255;
  }
  return mask;
}

}  // namespace smashpost::motion
