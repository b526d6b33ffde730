#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cpu/rows.h"
#include "plan/plan.h"

namespace smashpost::cpu {

/// What some stages need to know beyond a pixel's colour.
struct Place {
  int y = 0;
  int height = 1;
  int64_t frame = 0;
  float exposure = 1;  ///< The frame's gain, for AutoExposure.
};

/// A run of pointwise stages, compiled to a few kernel calls. Neighbouring per-channel steps fold into one curve.
class Program {
 public:
  /// The pixels that an operation works on.
  struct Run {
    const Row& row;
    int n;
    Rows& spare;    ///< Scratch: two rows as wide as `row`.
    Place place{};  ///< If a stage needs it, `row` is a whole row of the picture.
  };
  using Operation = std::function<void(const Run&)>;

  Program() = default;
  /// `output_depth` sets how fine the curves' tables are.
  Program(std::span<const Step> steps, int output_depth);

  /// Whether a Program can hold `stage`.
  static bool takes(const Stage& stage);
  /// Whether the same colour may give different results, which no table can hold.
  static bool needs_place(const Plan& plan);

  void run(const Run& pixels) const;

 private:
  std::vector<Operation> operations_;
};

}  // namespace smashpost::cpu
