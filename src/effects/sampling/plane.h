#pragma once

#include "cpu/rows.h"

namespace smashpost {

/// Floats whose rows repeat their ends for as far as a warp reads.
class Plane {
 public:
  explicit Plane(Size size)
      : size_(size), pitch_(cpu::padded(size.width) + kLead), samples_(static_cast<size_t>(pitch_) * size.height) {}

  /// `y` is clamped into the plane.
  float* operator[](int y) {
    return &samples_[static_cast<size_t>(pitch_) * std::clamp(y, 0, size_.height - 1) + kLead];
  }
  [[nodiscard]] int pitch() const { return pitch_; }

  void repeat_ends(int y) {
    float* row = (*this)[y];
    std::fill_n(row - kRepeated, kRepeated, row[0]);
    std::fill_n(row + size_.width, kRepeated, row[size_.width - 1]);
  }

 private:
  static constexpr int kLead = 16;
  static constexpr int kRepeated = 4;

  Size size_;
  int pitch_;
  cpu::Aligned<float> samples_;
};

using Planes = std::vector<Plane>;

}  // namespace smashpost
