#include "color/transfer.h"
#include "cpu/kernel_trials.h"
#include "cpu/kernels/samples.h"

namespace smashpost::test {

TEST_CASE("the kernels that read and write a frame's samples are exactly as plain code, in every layout") {
  for_each_kernel_build([](KernelTrial& trial) {
    const cpu::SampleKernels& kernels = cpu::sample_kernels();
    for (const Layout& layout : layouts()) {
      const int c = static_cast<int>(trial.random() % (layout.has_alpha() ? 4 : 3));
      CAPTURE(layout.name, c);
      const OwnedFrame first = trial.frame(layout);
      const OwnedFrame second = trial.frame(layout);
      const int n = first.view().format.component_size(c).width;
      const auto codes_in = [&](const OwnedFrame& frame) {
        return [&](int x) { return frame.view().code(c, x << (c == 1 || c == 2 ? layout.chroma_x : 0), 0); };
      };
      const cpu::Row row = trial.row(-0.1F * layout.peak(), 1.1F * layout.peak());
      kernels.unpack(first.view().row(c, 0), layout, c, n, row[0]);
      CHECK(trial.worst(
                n, [&](int x) { return row[0][x]; }, codes_in(first)) == 0);
      if (layout.is_grey()) continue;

      const OwnedFrame result(second.view());
      const std::vector<uint8_t> mask = trial.bytes(n);
      kernels.blend_masked(first.view().row(c, 0), mask.data(), layout, c, n, result.view().row(c, 0));
      const auto blend = [&](int x) {
        return std::lerp<double>(codes_in(second)(x), codes_in(first)(x), mask[x] / 255.0);
      };
      CHECK(trial.worst(n, codes_in(result), blend) <= (layout.depth == 32 ? 1e-6 : 0.51));

      const float* rounding = trial.row(0, 1)[0];
      kernels.pack(row[1], rounding, layout, c, n, result.view().row(c, 0));
      CHECK(trial.worst(n, codes_in(result), [&](int x) {
        return layout.depth == 32 ? row[1][x] : std::clamp(std::floor(row[1][x] + rounding[x]), 0.0F, layout.peak());
      }) == 0);

      if (layout.depth != 8) continue;
      const Affine to_rgb = first.view().format.codes_to_rgb();
      for (const bool clip : {false, true}) {
        kernels.read_bytes(first.view(), 2, to_rgb, clip, trial.row(), row);
        CHECK(trial.worst(row, [&](int x) {
          const Rgb colour = to_rgb(first.view().codes(x, 2));
          return clip ? saturate(colour) : colour;
        }) < 1e-6);
      }
    }
  });
}

TEST_CASE("the kernels that weigh and resize rows are as plain code") {
  for_each_kernel_build([](KernelTrial& trial) {
    const cpu::SampleKernels& kernels = cpu::sample_kernels();
    const int n = trial.width;
    const cpu::Row a = trial.row();
    const cpu::Row b = trial.row();
    const cpu::Row held = trial.row();
    for (const bool add : {false, true}) {
      const auto base = [&](int x) { return add ? pixel(held, x) : Rgb(); };
      cpu::Row to = trial.copy_of(held);
      kernels.weigh_row(a, 0.3F, add, n, to);
      CHECK(trial.worst(to, [&](int x) { return base(x) + pixel(a, x) * 0.3F; }) < 1e-6);
      to = trial.copy_of(held);
      kernels.weigh_rows(a, 0.3F, b, -0.8F, add, n, to);
      CHECK(trial.worst(to, [&](int x) { return base(x) + pixel(a, x) * 0.3F - pixel(b, x) * 0.8F; }) < 1e-6);
    }
    const cpu::Row to = trial.copy_of(held);
    const auto first = [&](int x) { return to[0][x]; };
    kernels.hold_between(a, b, n, to);
    CHECK(trial.worst(
              3 * n, [&](int i) { return to[i % 3][i / 3]; },
              [&](int i) {
                const auto [low, high] = std::minmax(a[i % 3][i / 3], b[i % 3][i / 3]);
                return std::clamp(held[i % 3][i / 3], low, high);
              }) == 0);
    kernels.halve(a[0], b[0], n, to[0]);
    CHECK(trial.worst(n, first, [&](ptrdiff_t x) {
      return (a[0][2 * x] + a[0][2 * x + 1] + b[0][2 * x] + b[0][2 * x + 1]) / 4;
    }) < 1e-6);
    for (const int inputs : {(n + 2) / 3, n + 1, 2 * n + 101}) {
      const cpu::Filter filter = cpu::Filter::lanczos(inputs, n);
      kernels.resample(a, cpu::Taps(filter), 3, to);
      CHECK(trial.worst(to, [&](int x) {
        Rgb sum;
        for (const auto& [input, weight] : filter.outputs[x]) sum = sum + pixel(a, input) * weight;
        return sum;
      }) < 2e-6);
    }
  });
}

TEST_CASE("the kernels on bytes are as plain code") {
  for_each_kernel_build([](KernelTrial& trial) {
    const cpu::SampleKernels& kernels = cpu::sample_kernels();
    const int n = trial.width;
    const std::vector<uint8_t> upper = trial.bytes(n);
    const std::vector<uint8_t> lower = trial.bytes(n);
    const cpu::Row row = trial.row(-1, 1);
    kernels.scale_bytes(upper.data(), 0.25F, -3, n, row[0]);
    CHECK(trial.worst(
              n, [&](int x) { return row[0][x]; }, [&](int x) { return upper[x] / 4.0 - 3; }) == 0);
    std::vector<uint8_t> to = upper;
    const auto result = [&](int x) { return to[x]; };
    kernels.add_to_bytes(row[1], 64, n, to.data());
    CHECK(trial.worst(n, result, [&](int x) { return std::clamp(upper[x] + row[1][x] * 64.0, 0.0, 255.0); }) < 0.501);
    kernels.halve_bytes(upper.data(), lower.data(), n, to.data());
    CHECK(trial.worst((n + 1) / 2, result, [&](size_t x) {
      const size_t right = std::min<size_t>(2 * x + 1, n - 1);
      return (upper[2 * x] + upper[right] + lower[2 * x] + lower[right] + 2) >> 2;
    }) == 0);
  });
}

}  // namespace smashpost::test
