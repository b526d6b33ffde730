#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"
#include "cpu/resampler.h"
#include "effects/sampling/plane.h"
#include "effects/upscale/doubling.h"
#include "effects/upscale/upscale.h"
#include "net/row_stream.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/upscale/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::upscale::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

/// The 3x3 pixels round each of a vector of them.
struct Nine {
  HWY_INLINE Nine(const std::array<const float*, 3>& rows, int x) {
    for (int i = 0; i < 9; ++i) values[i] = load(rows[i / 3] + x + i % 3 - 1);
  }

  template <typename Join>
  [[nodiscard]] HWY_INLINE Floats joined_by(Join join) const {
    Floats result = values[0];
    for (int i = 1; i < 9; ++i) result = join(result, values[i]);
    return result;
  }

  std::array<Floats, 9> values;
};

void fill_input(Plane& luma, const net::Tensor& input, int y) {
  const std::array<const float*, 3> rows{luma[y - 1], luma[y], luma[y + 1]};
  const int width = input.size().width;
  const auto stored = [gain = all(1 / input.unit())](Floats v) {
    return hn::NearestInt(hn::Clamp(v * gain, all(-32767.0F), all(32767.0F)));
  };
  for (int x = 0; x < width; x += kLanes) {
    const Nine nine(rows, x);
    const Floats mean = nine.joined_by([](Floats a, Floats b) { return a + b; }) * all(1 / 9.0F);
    std::array<int32_t, kLanes> pairs;
    store(hn::Or(hn::And(stored((nine.values[4] - mean) * all(kDetailGain)), all(0xFFFF)),
                 hn::ShiftLeft<16>(stored(nine.values[4] - all(0.5F)))),
          pairs.data());
    std::memcpy(input.row(y) + 2 * x, pairs.data(), sizeof(int32_t) * std::min(kLanes, width - x));
  }
}

void write_doubled(Plane& luma, const net::Tensor& output, int y, Plane& doubled) {
  const std::array<const float*, 3> rows{luma[y - 1], luma[y], luma[y + 1]};
  const Floats gain = all(output.unit() * kChangeGain);
  const int16_t* changes = output.row(y);
  const ptrdiff_t step = output.channels();
  for (int x = 0, width = output.size().width; x < width; x += kLanes) {
    const Nine nine(rows, x);
    const Floats low = nine.joined_by([](Floats a, Floats b) { return hn::Min(a, b); });
    const Floats high = nine.joined_by([](Floats a, Floats b) { return hn::Max(a, b); });
    const Floats slack = (high - low) * all(kOvershoot);
    const Floats across = (nine.values[5] - nine.values[3]) * all(kSlope);
    const Floats down = (nine.values[7] - nine.values[1]) * all(kSlope);
    for (int line = 0; line < 2; ++line) {
      // A tensor's rows have room for a whole vector past their end.
      std::array<int32_t, kLanes> pairs;
      for (int i = 0; i < kLanes; ++i) std::memcpy(&pairs[i], changes + (x + i) * step + 2 * line, sizeof(int32_t));
      const Floats middle = line == 0 ? nine.values[4] - down : nine.values[4] + down;
      const auto held = [&](Ints upper_half, Floats plain) {
        return hn::Clamp(hn::MulAdd(hn::ConvertTo(kFloat, hn::ShiftRight<16>(upper_half)), gain, plain), low - slack,
                         high + slack);
      };
      const Ints both = load(pairs.data());
      hn::StoreInterleaved2(held(hn::ShiftLeft<16>(both), middle - across), held(both, middle + across), kFloat,
                            doubled[2 * y + line] + 2 * x);
    }
  }
}

void filter_down(Plane& plane, const Taps& down, int y, int width, float* to) {
  for (int k = 0; k < down.count; ++k) {
    const float* from = plane[down.first[y] + k];
    const Floats weight = all(down.weight(k, y));
    for (int x = 0; x < width; x += kLanes)
      store(hn::MulAdd(load(from + x), weight, k > 0 ? load(to + x) : all(0.0F)), to + x);
  }
}

class OnRows final : public Kernel {
 public:
  OnRows(Size size, const Setup& setup)
      : from_(setup.step.input),
        twice_{2 * from_.width, 2 * from_.height},
        to_(size),
        split_(to_differences(setup.plan)),
        to_rgb_(split_.inverse()),
        clips_(!setup.plan.passes_excess()),
        planes_(3, Plane(from_)),
        doubled_(twice_),
        for_luma_(Filter::lanczos, twice_, to_),
        for_colour_(Filter::lanczos, from_, to_),
        spare_(setup.workers, Rows({twice_.width, 1})) {
    for (int i = 0; i < setup.workers; ++i) streams_.emplace_back(network());
  }

  void survey(const Survey& survey) override {
    survey.for_rows(from_.height, [&](Input& input, int y) {
      colour_kernels().affine(input[y], split_, from_.width, {planes_[0][y], planes_[1][y], planes_[2][y]});
      planes_[0].repeat_ends(y);
    });
    // Each band works out a few rows of the next one too, so there are only enough of them to keep the threads busy.
    const int band = std::max(from_.height / (3 * survey.workers.count()) + 1, kStripRows);
    const auto run_band = [&](int first, int end, int worker) {
      streams_[worker].run(
          from_, first, end, [&](const net::Tensor& input, int y) { fill_input(planes_[0], input, y); },
          [&](const net::Tensor& output, int y) { write_doubled(planes_[0], output, y, doubled_); });
    };
    survey.workers.for_strips(from_.height, run_band, band);
  }

  void run(Input& input, int y, const Row& row) override {
    const Row column = spare_[input.worker][0];
    for (int c = 1; c < 3; ++c) filter_down(planes_[c], for_colour_.down, y, from_.width, column[c]);
    sample_kernels().resample(column, for_colour_.across, 2, row);
    Row differences = row;
    if (to_ == twice_) {
      differences[0] = doubled_[y];
    } else {
      filter_down(doubled_, for_luma_.down, y, twice_.width, column[2]);
      sample_kernels().resample(column, for_luma_.across, 1, {row[0], row[0], row[0]});
    }
    colour_kernels().affine(differences, to_rgb_, to_.width, row);
    if (clips_) colour_kernels().clip(row, kMaxLight, to_.width, row);
  }

 private:
  Size from_;
  Size twice_;
  Size to_;
  Affine split_;
  Affine to_rgb_;
  bool clips_;
  Planes planes_;  ///< As to_differences() gives them.
  Plane doubled_;
  Separable for_luma_;
  Separable for_colour_;
  std::vector<Rows> spare_;
  std::vector<net::RowStream> streams_;
};

}  // namespace

KernelPtr upscale_rows(Size size, const Setup& setup) { return std::make_unique<OnRows>(size, setup); }

}  // namespace smashpost::effects::upscale::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::upscale {

HWY_EXPORT(upscale_rows);

cpu::KernelPtr Upscale::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(upscale_rows)(size, setup);
}

}  // namespace smashpost::effects::upscale
#endif
