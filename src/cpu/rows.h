#pragma once

#include <algorithm>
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

inline Row from_column(const Row& row, int x) { return {row[0] + x, row[1] + x, row[2] + x}; }

inline void clear(const Row& row, int width) {
  for (float* samples : row) std::fill_n(samples, width, 0.0F);
}

/// Repeats a row's end samples at -1 and at `width`.
inline void repeat_ends(const Row& row, int width) {
  for (float* samples : row) {
    samples[-1] = samples[0];
    samples[width] = samples[width - 1];
  }
}

/// A float picture whose rows the kernels can work on.
class Rows {
 public:
  Rows() = default;
  explicit Rows(Size size) : size_(size), stride_(padded(size.width)), samples_(kLead + stride_ * 3 * size.height) {}

  [[nodiscard]] Size size() const { return size_; }
  /// Floats from a sample to the one below it.
  [[nodiscard]] int pitch() const { return static_cast<int>(stride_ * 3); }
  [[nodiscard]] Row operator[](int y) {
    float* first = samples_.data() + kLead + stride_ * 3 * y;
    return {first, first + stride_, first + 2 * stride_};
  }

 private:
  static constexpr size_t kLead = 16;  ///< Room before the first row.

  Size size_;
  size_t stride_ = 0;
  Aligned<float> samples_;
};

/// The latest few rows of a picture that is made from the top down.
class Ring {
 public:
  Ring() = default;
  explicit Ring(Size size) : rows_(size), held_(size.height, -1) {}

  void clear() { std::fill(held_.begin(), held_.end(), -1); }
  /// Row `y`, which `make(row)` writes if it is not held.
  template <typename Make>
  Row get(int y, Make make) {
    const int slot = y % static_cast<int>(held_.size());
    if (held_[slot] != y) {
      make(rows_[slot]);
      held_[slot] = y;
    }
    return rows_[slot];
  }

 private:
  Rows rows_;
  std::vector<int> held_;
};

}  // namespace smashpost::cpu
