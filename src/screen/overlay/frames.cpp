#include "screen/overlay/frames.h"

#include "screen/overlay/regions.h"

namespace smashpost::screen {
namespace {

constexpr double kLargestFrame = 0.2;  // This is a share of the picture.

/// Returns the pixels after which the picture breaks in most frames, far more than it does a little way to one side.
/// `steps` are those from each row to the next.
cv::Mat1b breaks_in(const cv::Mat1b& steps) {
  constexpr int kLeastStep = 15;
  constexpr int kAside = 3;
  cv::Mat1b breaks = cv::Mat1b::zeros(steps.size());
  for (int y = 0; y < steps.rows; ++y) {
    const auto row = [&](int away) { return steps[std::clamp(y + away, 0, steps.rows - 1)]; };
    const std::array rows{row(-kAside), row(-1), row(0), row(1), row(kAside)};
    for (int x = 0; x < steps.cols; ++x) {
      const int step = rows[2][x];
      if (step >= kLeastStep && step + 2 >= std::max(rows[1][x], rows[3][x]) &&
          2 * step >= 3 * std::min(rows[0][x], rows[4][x]))
        breaks(y, x) = 255;
    }
  }
  return breaks;
}

/// The level lines of a picture. Line N lies between rows N - 1 and N, so the picture's own edges are lines too.
class Lines {
 public:
  Lines(const cv::Mat1b& breaks, int shortest, int gap) : last_(breaks.rows) {
    cv::Mat1b whole;
    const cv::Mat along = cv::Mat::ones(1, gap | 1, CV_8U);
    cv::morphologyEx(breaks, whole, cv::MORPH_CLOSE, along);
    cv::morphologyEx(whole, whole, cv::MORPH_OPEN, cv::Mat::ones(1, shortest | 1, CV_8U));
    cv::integral(whole, sums_);
    cv::integral(breaks, raw_sums_);
    places_.push_back(0);
    for (int line = 2; line + 1 < last_; ++line) {
      if (covered(sums_, line, 0, breaks.cols) > 0) places_.push_back(line);
    }
    places_.push_back(last_);
  }

  [[nodiscard]] const std::vector<int>& places() const { return places_; }
  [[nodiscard]] bool is_edge(int line) const { return line == 0 || line == last_; }
  /// Says whether the line runs all the way from one column to another. It may stop `corner` pixels short of each.
  [[nodiscard]] bool runs(int line, int from, int to, int corner) const {
    const int length = to - from - 2 * corner;
    // The feet of a row of letters make a line too, but one with many small gaps.
    return is_edge(line) || (covered(sums_, line, from + corner, to - corner) == length &&
                             covered(raw_sums_, line, from + corner, to - corner) * 8 >= length * 7);
  }

 private:
  static int covered(const cv::Mat1i& sums, int line, int from, int to) {
    return (sums(line, to) - sums(line, from) - sums(line - 1, to) + sums(line - 1, from)) / 255;
  }

  int last_;
  cv::Mat1i sums_;
  cv::Mat1i raw_sums_;
  std::vector<int> places_;
};

/// Fills each rectangle whose four sides are lines. Up to one side each way may be the picture's edge.
void fill_rectangles(const Lines& level, const Lines& upright, int shortest, int corner, cv::Mat1b& areas) {
  for (const int left : upright.places()) {
    for (const int right : upright.places()) {
      if (right - left < shortest || (upright.is_edge(left) && upright.is_edge(right))) continue;
      std::vector<int> rows;
      std::ranges::copy_if(level.places(), std::back_inserter(rows),
                           [&](int line) { return level.runs(line, left, right, corner); });
      for (const int top : rows) {
        for (const int bottom : rows) {
          const cv::Rect box(left, top, right - left, bottom - top);
          if (box.height >= shortest && !(level.is_edge(top) && level.is_edge(bottom)) &&
              box.area() < kLargestFrame * static_cast<double>(areas.total()) &&
              upright.runs(left, top, bottom, corner) && upright.runs(right, top, bottom, corner))
            areas(box) = 255;
        }
      }
    }
  }
}

/// Fills each plump area that the breaks close in, such as a round camera or one with rounded corners.
void fill_rounded(const cv::Mat1b& breaks, int gap, cv::Mat1b& areas) {
  std::vector<std::vector<cv::Point>> outlines;
  cv::findContours(morph(breaks, cv::MORPH_DILATE, gap / 4), outlines, cv::RETR_LIST, cv::CHAIN_APPROX_SIMPLE);
  cv::Mat1b filled = cv::Mat1b::zeros(areas.size());
  for (const std::vector<cv::Point>& outline : outlines) {
    const double area = -cv::contourArea(outline, true);  // It is negative for the outline of a hole.
    const double share = area / static_cast<double>(areas.total());
    if (share < 0.005 || share > kLargestFrame) continue;
    std::vector<cv::Point> hull;
    cv::convexHull(outline, hull);
    if (area > 0.93 * cv::contourArea(hull)) cv::fillPoly(filled, std::vector{outline}, 255);
  }
  areas |= morph(filled, cv::MORPH_ERODE, gap / 4);
}

}  // namespace

cv::Mat1b framed_areas(const Outline& outline, const cv::Mat1b& ignored) {
  const cv::Size size = outline.size();
  const int shortest = std::max(size.height / 32, 10);
  const int gap = std::max(size.height / 80, 5);
  const cv::Mat1b level = breaks_in(outline.mean_step(1) & ~ignored);
  const cv::Mat1b upright = breaks_in(cv::Mat1b(cv::Mat1b(outline.mean_step(0) & ~ignored).t()));
  cv::Mat1b areas = cv::Mat1b::zeros(size);
  fill_rectangles(Lines(level, shortest, gap), Lines(upright, shortest, gap), shortest, gap / 2, areas);
  fill_rounded(level | upright.t(), gap, areas);
  return areas;
}

}  // namespace smashpost::screen
