#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "cpu/rows.h"

namespace smashpost::cpu {

/// A linear map from one line of samples to another: for each output, its inputs and their weights.
struct Filter {
  int inputs = 0;
  std::vector<std::map<int, float>> outputs;

  /// Output `i` is a bilinear tap at `i * step + origin`, where whole numbers are input samples. Edges are clamped.
  static Filter bilinear(int inputs, int outputs, double step, double origin);
  /// A resize by bilinear taps, as a GPU does it.
  static Filter resize(int inputs, int outputs);
  /// A resize by three bilinear taps, one input sample apart and weighted 1 2 1.
  static Filter tent(int inputs, int outputs);
  /// Output `i` is input `i >> shift`.
  static Filter repeat(int inputs, int outputs, int shift);
  [[nodiscard]] Filter then(const Filter& next) const;
};

/// A Filter laid out for the kernels. Output `i` is the sum over k of `weight(k, i) * input[first[i] + k]`.
struct Taps {
  int outputs = 0;
  int count = 0;
  bool enlarges = false;  ///< Neighbouring outputs start at most one input apart, so a vector reads one short run.
  Aligned<int32_t> first;
  Aligned<float> weights;

  Taps() = default;
  explicit Taps(const Filter& filter);
  [[nodiscard]] const float& weight(int k, int i) const { return weights[k * first.size() + i]; }
};

}  // namespace smashpost::cpu
