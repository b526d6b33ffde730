#pragma once

#include <functional>
#include <span>
#include <vector>

#include "cpu/rows.h"
#include "plan/plan.h"

namespace smashpost::cpu {

/// A run of pointwise stages, compiled to a few kernel calls. Neighbouring per-channel steps fold into one curve.
class Program {
 public:
  Program() = default;
  /// `output_depth` sets how fine the curves' tables are.
  Program(std::span<const Step> steps, int output_depth);

  /// Whether a Program can hold `stage`.
  static bool takes(const Stage& stage);

  /// The gain of an AutoExposure step, for the runs from now on.
  void set_exposure(float gain) { *exposure_ = gain; }

  /// `spare` is scratch: two rows as wide as `row`.
  void run(const Row& row, int n, Rows& spare) const;

  using Operation = std::function<void(const Row& row, int n, Rows& spare)>;

 private:
  std::shared_ptr<float> exposure_ = std::make_shared<float>(1);
  std::vector<Operation> operations_;
};

}  // namespace smashpost::cpu
