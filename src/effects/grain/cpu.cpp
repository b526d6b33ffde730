#include "effects/grain/grain.h"

#include "cpu/kernels/independent.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/grain/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::grain::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

template <typename T>
std::vector<T> line_of_noise(int width, float gain) {
  std::vector<T> line(Grain::kStarts + padded(width));
  for (size_t i = 0; i < line.size(); ++i) line[i] = static_cast<T>(Grain::noise(i) * gain);
  return line;
}

class OnRows final : public Kernel {
 public:
  OnRows(const Grain& grain, int width)
      : grain_(grain), width_(width), noise_(line_of_noise<float>(width, grain.strength / 2)) {}

  void run(Input& input, int y, const Row& row) override {
    const auto starts = grain_.starts(y, input.frame->seed);
    const Row noise{&noise_[starts[0]], &noise_[starts[1]], &noise_[starts[2]]};
    for (int x = 0; x < width_; x += kLanes) {
      const Pixels p = load(row, x);
      const Floats level = limit(weigh(kLumaWeights, 0, p), 1);
      store(limit(p + load(noise, x) * hn::Sqrt(level * (all(1.0F) - level)), HUGE_VALF), row, x);
    }
  }

 private:
  Grain grain_;
  int width_;
  std::vector<float> noise_;
};

/// Grey grain moves luma alone.
class OnCodes final : public CodeKernel {
 public:
  OnCodes(const Grain& grain, const Format& format)
      : grain_(grain),
        black_(format.full_range ? 0 : 16),
        white_(format.full_range ? 255 : 235),
        noise_(line_of_noise<int16_t>(format.size.width, grain.strength / 2 * 32767)) {}

  void run(const Strip& strip) override {
    for (int c = 1; c < 3 && strip.from.planes != strip.to.planes; ++c) {
      const auto [first, end] = strip.rows_of(c);
      const int width = strip.to.format.component_size(c).width;
      for (int y = first; y < end; ++y) std::copy_n(strip.from.row(c, y), width, strip.to.row(c, y));
    }
    for (int y = strip.first; y < strip.end; ++y)
      add(&noise_[grain_.starts(y, strip.frame.seed)[0]], strip.from.row(0, y), strip.to.format.size.width,
          strip.to.row(0, y));
  }

 private:
  void add(const int16_t* HWY_RESTRICT noise, const uint8_t* codes, int n, uint8_t* result) const {
    const uint8_t black = black_;
    const uint8_t white = white_;
    SMASHPOST_INDEPENDENT
    for (int x = 0; x < n; ++x) {
      const uint8_t level = std::min(std::max(codes[x], black), white);
      const auto square = static_cast<uint16_t>((level - black) * (white - level));
      const auto amount = static_cast<int16_t>(std::sqrt(static_cast<float>(square)) * 128);
      const auto change = static_cast<int16_t>((static_cast<int16_t>((noise[x] * amount) >> 16) + 32) >> 6);
      result[x] = std::min<int16_t>(std::max<int16_t>(static_cast<int16_t>(codes[x] + change), 0), 255);
    }
  }

  Grain grain_;
  uint8_t black_;
  uint8_t white_;
  std::vector<int16_t> noise_;
};

}  // namespace

KernelPtr grain_rows(const Grain& grain, int width) { return std::make_unique<OnRows>(grain, width); }
CodeKernelPtr grain_codes(const Grain& grain, const Format& format) { return std::make_unique<OnCodes>(grain, format); }

}  // namespace smashpost::effects::grain::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::grain {

HWY_EXPORT(grain_rows);
HWY_EXPORT(grain_codes);

cpu::KernelPtr Grain::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(grain_rows)(*this, setup.step.input.width);
}

cpu::CodeKernelPtr Grain::code_kernel(const cpu::Setup& setup) const {
  return coloured ? nullptr : HWY_DYNAMIC_DISPATCH(grain_codes)(*this, setup.format);
}

}  // namespace smashpost::effects::grain
#endif
