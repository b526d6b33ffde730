#pragma once

#include <array>
#include <cstddef>
#include <new>
#include <vector>

#include "base/image.h"

namespace smashpost::cpu {

/// Kernels work in whole vectors, so every scratch row has room to spare past its last sample.
constexpr int padded(int width) { return (width + 63) / 64 * 64 + 64; }

/// Starts arrays on a cache line, so that no vector load straddles two.
template <typename T>
struct LineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kLine{64};

  T* allocate(size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kLine)); }
  void deallocate(T* memory, size_t /*count*/) { ::operator delete(memory, kLine); }
  bool operator==(const LineAllocator&) const = default;
};

template <typename T>
using Aligned = std::vector<T, LineAllocator<T>>;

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
  Aligned<float> samples_;
};

}  // namespace smashpost::cpu
