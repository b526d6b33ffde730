#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "base/image.h"

namespace smashpost::cpu {

/// Kernels work in whole vectors, so every scratch row has room to spare past its last sample.
constexpr int padded(int width) { return (width + 63) / 64 * 64 + 64; }

/// One row of pixels as three float arrays. A view.
using Row = std::array<float*, 3>;

/// A float picture whose rows the kernels can work on.
class Rows {
 public:
  Rows() = default;
  explicit Rows(Size size) : size_(size), stride_(padded(size.width)), samples_(stride_ * 3 * size.height) {}

  [[nodiscard]] Size size() const { return size_; }
  [[nodiscard]] Row operator[](int y) {
    float* first = samples_.data() + stride_ * 3 * y;
    return {first, first + stride_, first + 2 * stride_};
  }

 private:
  Size size_;
  size_t stride_ = 0;
  std::vector<float> samples_;
};

}  // namespace smashpost::cpu
