#include "effects/vignette/vignette.h"

#include "cpu/kernels/independent.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/vignette/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::vignette::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

/// Calls `work(x, gain)` for each vector of row `y`.
template <typename Work>
HWY_INLINE void for_gains(const Vignette& vignette, Size size, int y, Work work) {
  const float corner = vignette.corner();
  const auto beyond = [&](Floats centre, int pixels, float clear) {
    return hn::Max(hn::Abs(centre * all(1 / static_cast<float>(pixels)) - all(0.5F)) + all(corner - clear), all(0.0F));
  };
  const Floats down = beyond(all(static_cast<float>(y) + 0.5F), size.height, vignette.clear[1]);
  const Floats slope = all(1 / std::max(vignette.feather, 1e-6F));
  const Floats strength = all(vignette.strength);
  const float clear = vignette.clear[0];
  for (int x = 0; x < size.width; x += kLanes) {
    const Floats across = beyond(centres(x), size.width, clear);
    const Floats t = limit((hn::Sqrt(across * across + down * down) - all(corner)) * slope, 1);
    work(x, all(1.0F) - strength * t * t * (all(3.0F) - t - t));
  }
}

class OnRows final : public Kernel {
 public:
  OnRows(const Vignette& vignette, Size size) : vignette_(vignette), size_(size) {}

  void run(Input& /*input*/, int y, const Row& row) override {
    for_gains(vignette_, size_, y, [row](int x, Floats gain) { store(load(row, x) * gain, row, x); });
  }

 private:
  Vignette vignette_;
  Size size_;
};

/// A gain is as linear in YUV as in RGB. Each plane's gains are worked out once, as 15-bit fractions.
class OnCodes final : public CodeKernel {
 public:
  OnCodes(const Vignette& vignette, const Format& format) : black_(format.rgb_to_codes().offset) {
    std::vector<int32_t> row(padded(format.size.width));
    for (int index = 0; index < 2; ++index) {
      const Size size = format.component_size(index);
      gains_[index] = Image<int16_t>(size);
      for (int y = 0; y < size.height; ++y) {
        for_gains(vignette, size, y, [&](int x, Floats gain) { store(hn::NearestInt(gain * all(32767.0F)), &row[x]); });
        std::copy_n(row.begin(), size.width, gains_[index].row(y));
      }
    }
  }

  void run(const Strip& strip) override {
    for (int c = 0; c < 3; ++c) {
      const Image<int16_t>& gains = gains_[std::min(c, 1)];
      const auto [first, end] = strip.rows_of(c);
      for (int y = first; y < end; ++y)
        scale(strip.from.row(c, y), gains.row(y), static_cast<int16_t>(black_[c]), gains.width, strip.to.row(c, y));
    }
  }

 private:
  static void scale(const uint8_t* from, const int16_t* gains, int16_t black, int n, uint8_t* to) {
    SMASHPOST_INDEPENDENT
    for (int x = 0; x < n; ++x)
      to[x] = black + static_cast<int16_t>((((static_cast<int16_t>(from[x] - black) * gains[x]) >> 14) + 1) >> 1);
  }

  Rgb black_;
  std::array<Image<int16_t>, 2> gains_;
};

}  // namespace

KernelPtr vignette_rows(const Vignette& vignette, Size size) { return std::make_unique<OnRows>(vignette, size); }
CodeKernelPtr vignette_codes(const Vignette& vignette, const Format& format) {
  return std::make_unique<OnCodes>(vignette, format);
}

}  // namespace smashpost::effects::vignette::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::vignette {

HWY_EXPORT(vignette_rows);
HWY_EXPORT(vignette_codes);

cpu::KernelPtr Vignette::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(vignette_rows)(*this, setup.step.input);
}

cpu::CodeKernelPtr Vignette::code_kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(vignette_codes)(*this, setup.format);
}

}  // namespace smashpost::effects::vignette
#endif
