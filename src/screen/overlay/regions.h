#pragma once

#include <opencv2/imgproc.hpp>
#include <vector>

namespace smashpost::screen {

inline cv::Mat1b morph(const cv::Mat& shape, int operation, int radius) {
  cv::Mat1b result;
  cv::morphologyEx(shape, result, operation, cv::Mat::ones(2 * radius + 1, 2 * radius + 1, CV_8U));
  return result;
}

/// The connected regions of a shape.
class Regions {
 public:
  explicit Regions(const cv::Mat& shape) : count_(cv::connectedComponents(shape, labels_, 4)) {}

  /// For each region, how many of its pixels are set in `where`.
  [[nodiscard]] std::vector<double> count(const cv::Mat1b& where) const {
    std::vector<double> counts(count_);
    for (int i = 0; i < static_cast<int>(labels_.total()); ++i) counts[labels_(i)] += where(i) != 0 ? 1 : 0;
    return counts;
  }
  [[nodiscard]] std::vector<double> areas() const { return count(cv::Mat1b(labels_.size(), 1)); }
  [[nodiscard]] std::vector<double> on_border() const {
    cv::Mat1b border = cv::Mat1b::zeros(labels_.size());
    cv::rectangle(border, {{}, border.size()}, 255);
    return count(border);
  }

  /// The regions for which `wanted(region)` holds.
  template <typename Wanted>
  [[nodiscard]] cv::Mat1b keep(Wanted wanted) const {
    cv::Mat1b kept(labels_.size());
    for (int i = 0; i < static_cast<int>(labels_.total()); ++i)
      kept(i) = labels_(i) != 0 && wanted(labels_(i)) ? 255 : 0;
    return kept;
  }

 private:
  cv::Mat1i labels_;
  int count_;
};

/// Fills every hole of fewer pixels than `largest`. With `at_edges`, the picture's edge may be one of a hole's sides.
inline cv::Mat1b with_holes_filled(const cv::Mat1b& shape, double largest, bool at_edges = true) {
  const Regions holes(~shape);
  const std::vector<double> areas = holes.areas();
  const std::vector<double> open = at_edges ? std::vector<double>(areas.size()) : holes.on_border();
  return shape | holes.keep([&](int i) { return areas[i] < largest && open[i] == 0; });
}

}  // namespace smashpost::screen
