#pragma once

#include <algorithm>
#include <memory>
#include <vector>

#include "lut/lut.h"

namespace smashpost {

using SharedLut = std::shared_ptr<const Lut>;

/// A weighted sum of LUTs and their input: one LUT at some strength, or a cross-fade.
struct LutMix {
  struct Term {
    SharedLut lut;
    float weight = 1;
    bool operator==(const Term&) const = default;
  };
  std::vector<Term> terms;
  float input_weight = 0;
  Interpolation interpolation = Interpolation::kTrilinear;

  bool operator==(const LutMix&) const = default;

  /// A null `lut` is the input itself.
  void add(const SharedLut& lut, float weight) {
    if (!lut) {
      input_weight += weight;
    } else if (weight > 0) {
      terms.push_back({lut, weight});
    }
  }

  /// `mix(input, this, weight)`.
  [[nodiscard]] LutMix at_strength(float weight) const {
    LutMix result{{}, input_weight * weight + 1 - weight, interpolation};
    for (const Term& term : terms) result.add(term.lut, term.weight * weight);
    return result;
  }

  [[nodiscard]] Rgb apply(Rgb input) const {
    Rgb sum = input * input_weight;
    for (const Term& term : terms) sum = sum + term.lut->apply(input, interpolation) * term.weight;
    return sum;
  }

  /// Whether each output channel depends on the same input channel alone.
  [[nodiscard]] bool per_channel() const {
    return std::none_of(terms.begin(), terms.end(), [](const Term& term) { return term.lut->cube.has_value(); });
  }
};

}  // namespace smashpost
