#pragma once

#include "cpu/bands.h"
#include "cpu/rows.h"
#include "cpu/taps.h"
#include "frame/frame.h"
#include "plan/plan.h"

namespace smashpost::cpu {

/// What rows hold: RGB, or the frame's own codes with a chroma sample for every pixel.
enum class Values { kRgb, kCodes };

/// Reads a plan's input as rows, unclamped.
class RowReader {
 public:
  explicit RowReader(const Plan& plan, Values values = Values::kRgb);
  /// `spare` is scratch: two rows as wide as the frame.
  void read(const Frame& frame, int y, const Row& row, Rows& spare) const;

 private:
  Affine to_rgb_;
  Taps across_;
  Taps down_;
};

/// Writes rows as a plan's output.
class RowWriter {
 public:
  explicit RowWriter(const Plan& plan, Values values = Values::kRgb);

  /// Writes every row of `output`, each as `fill(y, row, scratch)` leaves it.
  void write_frame(const Frame& input, const Frame& output, Bands& bands,
                   const std::function<void(int, const Row&, Scratch&)>& fill) const;

  /// Carries row `y`'s alpha over, or makes it opaque where the input has none.
  void write_alpha(const Frame& input, const Frame& output, int y, Rows& spare) const;

 private:
  /// Writes `rows[0]` as row `y`, and `rows[1]` below it if `count` is 2. Both are used up.
  void write(Rows& rows, int count, const Frame& frame, int y, Rows& spare) const;
  [[nodiscard]] const float* rounding(int y) const { return rounding_.row(y % rounding_.height); }

  Affine to_codes_;
  Image<float> rounding_;  ///< 0.5, or the thresholds of the dither.
};

}  // namespace smashpost::cpu
