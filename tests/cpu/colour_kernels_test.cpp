#include "color/transfer.h"
#include "cpu/kernel_trials.h"
#include "cpu/kernels/colour.h"

namespace smashpost::test {

TEST_CASE("the kernels of colour arithmetic are as plain code") {
  for_each_kernel_build([](KernelTrial& trial) {
    const cpu::ColourKernels& kernels = cpu::colour_kernels();
    const int n = trial.width;
    const cpu::Row from = trial.row();
    const Affine matrix = trial.matrix();
    cpu::Row to = trial.row();
    kernels.affine(from, matrix, n, to);
    CHECK(trial.worst(to, [&](int x) { return matrix(pixel(from, x)); }) < 1e-6);
    kernels.clipped_affine(from, matrix, n, to);
    CHECK(trial.worst(to, [&](int x) { return saturate(matrix(pixel(from, x))); }) < 1e-6);
    const std::vector<uint8_t> mask = trial.bytes(n);
    kernels.fade_masked(from, mask.data(), n, to);
    CHECK(trial.worst(to, [&](int x) { return pixel(from, x) * (1 - static_cast<float>(mask[x]) / 255); }) < 1e-6);

    float peak = 0;
    for (int x = n / 3; x < n; ++x) peak = std::max(peak, max_channel(pixel(from, x)));
    for (float* samples : from) samples[n] = 9;  // This lies just past the end, and must not count.
    CHECK(kernels.peak(from, n / 3, n) == peak);

    to = trial.copy_of(from);
    kernels.to_codes(nullptr, matrix, n, to);
    CHECK(trial.worst(to, [&](int x) { return matrix(saturate(pixel(from, x))); }) < 1e-6);
    to = trial.copy_of(from);
    for (int x = 0; x < n; ++x) to[x % 3][x] += trial.number(-0.02F, 0.02F);
    const cpu::Row moved = trial.copy_of(to);
    kernels.to_codes(&from, matrix, n, to);
    CHECK(trial.worst(to, [&](int x) {
      const Rgb own = saturate(pixel(moved, x));
      const Rgb seen = saturate(pixel(from, x));
      return matrix(own + (pixel(from, x) - seen) * saturate(1 - distance(own, seen) * kExcessFalloff));
    }) < 1e-5);

    from[1][n - 1] = NAN;
    kernels.clip(from, 0.7F, n, to);
    CHECK(trial.worst(to, [&](int x) {
      return each(pixel(from, x), [](float v) { return v > 0 ? std::min(v, 0.7F) : 0; });
    }) == 0);
  });
}

TEST_CASE("the kernels of colour tables are as plain code") {
  const auto curve = [](Rgb c) { return srgb_encode(saturate(c)) * Rgb{1, 0.9F, 0.8F}; };
  const std::array curves{std::pair{cpu::CurveTable(curve, cpu::Precision::kQuick), 1 / 8.0 / 255},
                          std::pair{cpu::CurveTable(curve, cpu::Precision::kUsual), 1 / 8.0 / 1023},
                          std::pair{cpu::CurveTable(curve, cpu::Precision::kFine), 1 / 65535.0}};
  for_each_kernel_build([&](KernelTrial& trial) {
    const cpu::ColourKernels& kernels = cpu::colour_kernels();
    const int n = trial.width;
    const cpu::Row from = trial.row();
    const auto after = [&](auto run, auto plain) {
      const cpu::Row row = trial.copy_of(from);
      run(row);
      return trial.worst(row, [&](int x) { return plain(pixel(from, x)); });
    };
    for (const auto& entry : curves)
      CHECK(after([&](const cpu::Row& row) { kernels.curve(row, entry.first, n); }, curve) < entry.second);
    CHECK(after([&](const cpu::Row& row) { kernels.decode_quickly(row, n); },
                [](Rgb c) { return srgb_decode(saturate(c)); }) < 0.15 / 255);
    const Lut1d shaper{{trial.colour(0, 1), trial.colour(0, 1), trial.colour(0, 1), trial.colour(0, 1)},
                       {grey(-0.1F), grey(1.1F)}};
    CHECK(after([&](const cpu::Row& row) { kernels.shaper(row, cpu::ShaperTable(shaper), n); },
                [&](Rgb c) { return shaper.sample(c); }) < 1e-5);
    const Lut lut{std::nullopt, random_cube(2 + n % 6, trial.random)};
    const cpu::CubeTable table(lut.cube.value_or(Lut3d()));
    for (const Interpolation how : {Interpolation::kTrilinear, Interpolation::kTetrahedral})
      CHECK(after([&](const cpu::Row& row) { kernels.cube(row, table, how, n); },
                  [&](Rgb c) { return lut.apply(c, how); }) < 1e-5);
  });
}

}  // namespace smashpost::test
