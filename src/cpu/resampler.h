#pragma once

#include "cpu/kernel.h"
#include "cpu/taps.h"

namespace smashpost::cpu {

/// A separable filter from one size to another.
struct Separable {
  Separable() = default;
  /// `filter(inputs, outputs)` makes the Filter of one axis.
  template <typename Make>
  Separable(Make filter, Size from, Size to)
      : width(from.width), across(filter(from.width, to.width)), down(filter(from.height, to.height)) {}

  /// Row `y` filtered down its columns alone. `source[y]` is a Row.
  template <typename Source>
  void filter_down(Source& source, int y, const Row& to, float gain = 1, bool add = false) const {
    // Near an edge the taps are padded with some of no weight, whose rows may lie past the kernel's border.
    int first = 0;
    int last = down.count - 1;
    while (first < last && down.weight(first, y) == 0) ++first;
    while (first < last && down.weight(last, y) == 0) --last;
    for (int k = first; k <= last; k += 2) {
      const int next = std::min(k + 1, last);
      weigh_rows(source[down.first[y] + k], down.weight(k, y) * gain, source[down.first[y] + next],
                 next > k ? down.weight(next, y) * gain : 0, add || k > first, to);
    }
  }
  void filter_across(const Row& from, const Row& to) const;
  /// Row `y` of the result. `spare` is as wide as the source.
  template <typename Source>
  void filter(Source& source, int y, const Row& spare, const Row& to) const {
    filter_down(source, y, spare);
    filter_across(spare, to);
  }

  int width = 0;  ///< Of the source.
  Taps across;
  Taps down;

 private:
  void weigh_rows(const Row& a, float a_weight, const Row& b, float b_weight, bool add, const Row& to) const;
};

/// Resizes by the mean of the covered area along an axis that shrinks, and by Lanczos along one that grows.
class Resampler final : public Kernel {
 public:
  Resampler(Size from, Size to);

  /// The rows either side that it reads, for Reach::kRows.
  static int rows(Size from, Size to) { return to.height > from.height ? 3 : from.height / to.height / 2 + 2; }
  void run(Input& input, int y, const Row& row) override;

 private:
  Size from_;
  Size to_;
  Separable filter_;
  Separable before_;  ///< The two nearest samples, between which an enlargement is held.
  Separable after_;
};

}  // namespace smashpost::cpu
