#pragma once

#include <optional>

#include "cpu/kernels/colour.h"
#include "cpu/passes.h"
#include "cpu/program.h"

namespace smashpost::cpu {

/// Some colour effects, from the codes of a plan's input to those of its output. It works out what tables hold.
class CodeProgram {
 public:
  /// In the rows that run() takes, the codes come in one row and go out in another. The first two are scratch.
  static constexpr int kSource = 2;
  static constexpr int kResult = 3;
  static constexpr int kRows = 4;

  /// `first`, if given, is a per-channel function ahead of the steps.
  CodeProgram(const PassSetup& setup, Steps steps, const Program::Function& first = nullptr)
      : to_rgb_(setup.plan.input.codes_to_rgb()),
        to_codes_(setup.plan.output.rgb_to_codes()),
        keeps_excess_(setup.plan.keeps_excess()),
        program_(steps, Precision::kUsual, &setup.cache) {
    if (first) first_.emplace(first, Precision::kUsual);
  }

  /// Rows for `n` pixels whose first codes rise from 0 by `step`.
  static Rows column(int n, int step, int second, int third) {
    Rows rows({n, kRows});
    const Row source = rows[kSource];
    for (int i = 0; i < n; ++i) source[0][i] = static_cast<float>(i * step);
    std::fill_n(source[1], n, second);
    std::fill_n(source[2], n, third);
    return rows;
  }

  void run(Rows& rows, int n) const {
    run_steps(rows, n);
    const Row source = rows[kSource];
    colour_kernels().to_codes(keeps_excess_ ? &source : nullptr, to_codes_, n, rows[kResult]);
  }

  /// Stops at the steps' own result.
  void run_steps(Rows& rows, int n) const {
    const ColourKernels& colour = colour_kernels();
    const Row source = rows[kSource];
    const Row row = rows[kResult];
    colour.affine(source, to_rgb_, n, source);
    colour.clip(source, 1, n, row);
    if (first_) first_->run({row, n, rows});
    program_.run({row, n, rows});
  }

 private:
  Affine to_rgb_;
  Affine to_codes_;
  bool keeps_excess_;
  std::optional<Program> first_;
  Program program_;
};

}  // namespace smashpost::cpu
