#pragma once

#include <hwy/targets.h>

#include <random>

#include "cpu/rows.h"
#include "frame/frame_view.h"
#include "support.h"

// Seeded random input for checking a SIMD kernel against plain code.
namespace smashpost::test {

struct KernelTrial {
  std::mt19937 random;
  int width;
  std::vector<cpu::Rows> kept;

  float number(float low, float high) { return std::uniform_real_distribution<float>(low, high)(random); }
  Rgb colour(float low, float high) { return {number(low, high), number(low, high), number(low, high)}; }
  Affine matrix() { return {{colour(-1, 1), colour(-1, 1), colour(-1, 1)}, colour(-1, 1)}; }
  /// The row has room for twice the width, and lasts as long as the trial.
  cpu::Row row(float low = -0.2F, float high = 1.2F) {
    const cpu::Row made = kept.emplace_back(Size{2 * width + 512, 1})[0];
    for (float* samples : made) std::generate_n(samples, 2 * width + 512, [&] { return number(low, high); });
    return made;
  }
  cpu::Row copy_of(const cpu::Row& from) {
    const cpu::Row made = row();
    for (int c = 0; c < 3; ++c) std::copy_n(from[c], width, made[c]);
    return made;
  }
  /// There are exactly as many bytes as were asked for, so AddressSanitizer sees a read past them.
  std::vector<uint8_t> bytes(int count) {
    std::vector<uint8_t> made(count);
    std::ranges::generate(made, [&] { return static_cast<uint8_t>(random()); });
    return made;
  }
  /// The frame has three rows, and every code in it is one that the layout allows.
  OwnedFrame frame(const Layout& layout) {
    OwnedFrame made(Format{&layout, {width, 3}});
    for (int c = 0; c < layout.components; ++c) {
      const Size size = made.view().format.component_size(c);
      for (int i = 0; i < size.width * size.height; ++i) {
        const float value = number(0, 1);
        const auto code = static_cast<uint32_t>(value * (layout.peak() + 0.99F)) << layout.shift;
        std::memcpy(made.view().row(c, i / size.width) +
                        ptrdiff_t{i % size.width} * layout.component[c].step * layout.sample_bytes(),
                    layout.depth == 32 ? static_cast<const void*>(&value) : &code, layout.sample_bytes());
      }
    }
    return made;
  }

  /// Returns the largest difference between `got(x)` and `expected(x)` below `count`, and infinity for any NaN.
  template <typename Got, typename Expected>
  static float worst(int count, Got got, Expected expected) {
    float most = 0;
    for (int x = 0; x < count; ++x) {
      const auto apart = static_cast<float>(std::abs(static_cast<double>(got(x)) - static_cast<double>(expected(x))));
      most = std::isnan(apart) ? INFINITY : std::max(most, apart);
    }
    return most;
  }
  /// `expected(x)` gives a colour.
  template <typename Expected>
  float worst(const cpu::Row& got, Expected expected) const {
    return worst(
        3 * width, [&](int i) { return got[i % 3][i / 3]; }, [&](int i) { return expected(i / 3)[i % 3]; });
  }
};

inline Rgb pixel(const cpu::Row& row, int x) { return {row[0][x], row[1][x], row[2][x]}; }

/// Calls `check` for each instruction set that this processor has, at widths on both sides of every vector and run.
template <typename Check>
void for_each_kernel_build(Check check) {
  for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    for (const int width : {1, 2, 3, 7, 15, 17, 63, 65, 131, 515}) {
      CAPTURE(hwy::TargetName(target), width);
      KernelTrial trial{std::mt19937(width), width};
      check(trial);
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

}  // namespace smashpost::test
