#pragma once

#include <opencv2/core.hpp>
#include <optional>

#include "screen/overlay/overlay.h"

namespace smashpost::screen {

/// Finds an overlay to the pixel, from frames whose scene differs each time.
///
/// The step from a pixel to the next averages out over such frames unless an overlay makes it, even one that is
/// see-through (after Dekel et al., "On the Effectiveness of Visible Watermarks", 2017). Within those steps, the
/// overlay is what differs from the mean of the scene around it, or changes much less.
class Outline {
 public:
  /// Up to 255 frames, all of one size.
  void add(const cv::Mat3b& frame);
  /// Each frame after the first makes one.
  [[nodiscard]] int pairs() const { return std::max(frames_ - 1, 0); }
  /// 255 on the overlay, and a little on its faintest rim. `likely` is a rough shape of any size to look in too, or
  /// empty. Nothing is found in `ignored`, which has the frames' size, nor because of what is there.
  [[nodiscard]] cv::Mat1b mask(const cv::Mat1b& likely, const cv::Mat1b& ignored) const;
  /// The step from this pixel to the next along `axis`, if it is strong and has nearly always the same sign.
  [[nodiscard]] std::optional<Overlay::Probe> probe_at(int x, int y, int axis) const;
  /// Returns 255 on the steps that last and are not faint, between close ones, and within those that close round an
  /// area.
  [[nodiscard]] cv::Mat1b near_clear_steps() const;
  /// Returns 255 on shapes whose edges last although no pixel is steady, as those of a see-through logo do.
  [[nodiscard]] cv::Mat1b watermarks() const;
  /// Returns 255 wherever probe_at() gives a step along `axis` from a pixel that hardly changes.
  [[nodiscard]] cv::Mat1b steady_steps(int axis) const;
  /// Returns the mean size of the step from each pixel to the next along `axis`, whatever its sign. It is at most 24.
  [[nodiscard]] cv::Mat1b mean_step(int axis) const;
  [[nodiscard]] cv::Size size() const { return last_.size(); }

 private:
  /// Sums over the frames of the step to the next pixel, and of its magnitude.
  struct Steps {
    cv::Mat3s sum;
    cv::Mat3s size;
  };

  /// The mean step, where it has nearly always the same sign over `window`.
  [[nodiscard]] cv::Mat1b lasting(int axis, cv::Size window, float share) const;
  [[nodiscard]] cv::Mat1b walls(const cv::Mat1b& change, const cv::Mat1b& ignored) const;

  int frames_ = 0;
  std::array<Steps, 2> steps_;  ///< Across, and down.
  cv::Mat3w colour_;
  cv::Mat1w change_;
  cv::Mat3b last_;
};

}  // namespace smashpost::screen
