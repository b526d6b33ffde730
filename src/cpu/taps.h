#pragma once

#include <bit>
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
  /// The mean of the inputs that each output covers, each by how much of it is covered.
  static Filter area(int inputs, int outputs);
  /// With three lobes, which are widened to match where it shrinks.
  static Filter lanczos(int inputs, int outputs);
  /// For a resize: the input before each output's middle, or with an `offset` of 1 the one after.
  static Filter nearby(int inputs, int outputs, int offset);
  static Filter gaussian(int samples, float sigma);
  /// Output `i` is input `i >> shift`.
  static Filter repeat(int inputs, int outputs, int shift);
  [[nodiscard]] Filter then(const Filter& next) const;
};

/// A Filter laid out for the kernels. Output `i` is the sum over k of `weight(k, i) * input[first[i] + k]`.
struct Taps {
  int outputs = 0;
  int count = 0;
  std::array<int, 5> spans{};  ///< For vectors of 1, 2, 4, 8 and 16 outputs.
  Aligned<int32_t> first;
  Aligned<float> weights;

  Taps() = default;
  explicit Taps(const Filter& filter);
  /// The most that the first inputs of one vector of outputs lie apart.
  [[nodiscard]] int span(unsigned lanes) const { return spans[std::countr_zero(lanes)]; }
  [[nodiscard]] const float& weight(int k, int i) const { return weights[k * first.size() + i]; }
};

}  // namespace smashpost::cpu
