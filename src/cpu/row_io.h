#pragma once

#include <optional>

#include "cpu/rows.h"
#include "cpu/taps.h"
#include "frame/frame_view.h"
#include "step/plan.h"

namespace smashpost::cpu {

/// Reads a plan's input as rows of RGB.
class RowReader {
 public:
  enum class Range { kClipped, kWithExcess };

  explicit RowReader(const Plan& plan, Range range = Range::kClipped);
  /// `spare` is scratch: two rows as wide as the frame.
  void operator()(const FrameView& frame, int y, const Row& row, Rows& spare) const;

 private:
  void read_codes(const FrameView& frame, int y, const Row& row, Rows& spare) const;

  Affine to_rgb_;
  bool clips_;
  bool interpolates_;
  Taps across_;
  Taps down_;
};

/// Writes rows of RGB as a plan's output.
class RowWriter {
 public:
  explicit RowWriter(const Plan& plan);

  /// Clips a result, gives it back the excess of row `y` of `source` where the plan keeps that, and makes it codes.
  void finish(const Row& row, const FrameView& source, int y, Rows& spare) const;
  /// The same for a row that is written as it is.
  void to_codes(const Row& row) const;
  /// Writes the codes in `rows[0]` as row `y`, and those in `rows[1]` below it if `count` is 2. Both are used up.
  void write(Rows& rows, int count, const FrameView& frame, int y, Rows& spare) const;
  /// `alpha` holds codes.
  void write_alpha(const float* alpha, const FrameView& frame, int y) const;

  /// What finish() needs of `spare`.
  static constexpr int kSpareRows = 3;

 private:
  [[nodiscard]] const float* rounding(int y) const { return rounding_.row(y % rounding_.height); }

  Format format_;
  Affine to_codes_;
  bool clips_;
  std::optional<RowReader> excess_;
  Image<float> rounding_;  ///< 0.5, or the thresholds of the dither.
};

}  // namespace smashpost::cpu
