#include <numbers>

#include "effects/lens/lens.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/lens/cpu.cpp"
#include <hwy/foreach_target.h>

#include "effects/sampling/sampler.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::lens::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

/// A vector of pixels reads the picture at `x + bend * x_bent`, and likewise down.
struct Rays {
  HWY_INLINE Rays(float scale, Size size, int column, int row) {
    const auto width = static_cast<float>(size.width);
    const auto height = static_cast<float>(size.height);
    const Floats u = hn::MulAdd(centres(column), all(scale / width), all(-0.5F * scale));
    const Floats v = all(((static_cast<float>(row) + 0.5F) / height - 0.5F) * scale);
    const Floats square = hn::MulAdd(u, u, v * v);
    x = hn::MulAdd(u, all(width), all(width / 2));
    y = hn::MulAdd(v, all(height), all(height / 2));
    x_bent = u * all(width) * square;
    y_bent = v * all(height) * square;
  }
  [[nodiscard]] HWY_INLINE Floats across(float bend) const { return hn::MulAdd(all(bend), x_bent, x); }
  [[nodiscard]] HWY_INLINE Floats down(float bend) const { return hn::MulAdd(all(bend), y_bent, y); }

  Floats x, y, x_bent, y_bent;
};

class OnRows final : public Kernel {
 public:
  OnRows(const Lens& lens, const Setup& setup)
      : shape_(lens.shape),
        size_(setup.step.input),
        spectrum_(lens.spectrum()),
        quick_(setup.plan.output.layout->depth == 8 && spectrum_.size() > 1),
        few_(shape_, size_) {}

  void run(Input& input, int y, const Row& row) override {
    Rows& picture = rows_for(input, y);
    const Row planes = picture[0];
    const int pitch = picture.pitch();
    for (int x = 0; x < size_.width; x += kLanes) {
      const Rays rays(shape_.scale, size_, x, y);
      const auto sampler = [&](float bend) { return Sampler(rays.across(bend), rays.down(bend), size_, pitch); };
      const int taps = quick_ ? few_.count_at(x, y) : 0;
      if (taps == 0) {
        Pixels sum = black();
        for (const auto& [t, weight] : spectrum_) {
          const Pixels p = sampler(shape_.bend(t))(planes);
          sum = sum + Pixels{p.r * all(weight.r), p.g * all(weight.g), p.b * all(weight.b)};
        }
        store(sum, row, x);
      } else if (taps == 3) {
        for (int c = 0; c < 3; ++c) {
          const float wide = std::numbers::sqrt3_v<float> * few_.spread[c];
          const Floats ends = sampler(few_.mean[c] - wide)(planes[c]) + sampler(few_.mean[c] + wide)(planes[c]);
          store(hn::MulAdd(sampler(few_.mean[c])(planes[c]), all(4.0F), ends) * all(1 / 6.0F), row[c] + x);
        }
      } else if (taps == 2) {
        for (int c = 0; c < 3; ++c)
          store(
              (sampler(few_.mean[c] - few_.spread[c])(planes[c]) + sampler(few_.mean[c] + few_.spread[c])(planes[c])) *
                  all(0.5F),
              row[c] + x);
      } else {
        for (int c = 0; c < 3; ++c) store(sampler(few_.mean[c])(planes[c]), row[c] + x);
      }
    }
  }

 private:
  /// The picture, with every row ready that row `y` reads.
  Rows& rows_for(Input& input, int y) const {
    Floats top = all(static_cast<float>(size_.height));
    Floats bottom = all(0.0F);
    for (const int x : {0, size_.width / 2, size_.width - 1}) {
      const Rays rays(shape_.scale, size_, x, y);
      for (const float t : {0.0F, 1.0F}) {
        top = hn::Min(top, rays.down(shape_.bend(t)));
        bottom = hn::Max(bottom, rays.down(shape_.bend(t)));
      }
    }
    const auto line = [&](float at) {
      return static_cast<int>(std::clamp(at, 0.0F, static_cast<float>(size_.height)));
    };
    return input.rows(line(lowest(top)) - 3, line(highest(bottom)) + 3);
  }

  LensShape shape_;
  Size size_;
  std::vector<Lens::Colour> spectrum_;
  bool quick_;
  FewTaps few_;
};

/// With no dispersion, every plane is bent alike.
class OnCodes final : public CodeKernel {
 public:
  explicit OnCodes(const LensShape& shape) : shape_(shape) {}

  void run(const Strip& strip) override {
    for (int index = 0; index < 2; ++index) {
      const Size size = strip.to.format.component_size(index);
      const auto [first, end] = strip.rows_of(index);
      for (int y = first; y < end; ++y) {
        for (int x = 0; x < size.width; x += kRun) {
          const Taps taps = locate(size, x, y);
          for (int c = index; c <= 2 * index; ++c)
            blend(taps, strip.from.row(c, 0), strip.from.row(c, 1) - strip.from.row(c, 0),
                  std::min(kRun, size.width - x), strip.to.row(c, y) + x);
        }
      }
    }
  }

 private:
  static constexpr int kRun = 128;

  /// Each sample's top left neighbour, and how far past it the sample is, in 128ths.
  struct Taps {
    std::array<int32_t, kRun> left, top, across, down;
  };

  [[nodiscard]] Taps locate(Size size, int first, int y) const {
    Taps taps;
    const auto split = [](Floats at, int samples, int32_t* whole, int32_t* part) {
      const Ints fine = hn::NearestInt(limit(at - all(0.5F), static_cast<float>(samples - 1)) * all(128.0F));
      const Ints before = hn::Min(hn::ShiftRight<7>(fine), all(samples - 2));
      store(before, whole);
      store(fine - hn::ShiftLeft<7>(before), part);
    };
    for (int i = 0; i < kRun; i += kLanes) {
      const Rays rays(shape_.scale, size, first + i, y);
      split(rays.across(shape_.distortion), size.width, &taps.left[i], &taps.across[i]);
      split(rays.down(shape_.distortion), size.height, &taps.top[i], &taps.down[i]);
    }
    return taps;
  }

  static void blend(const Taps& taps, const uint8_t* plane, ptrdiff_t stride, int n, uint8_t* HWY_RESTRICT result) {
    std::array<uint16_t, kRun> upper;
    std::array<uint16_t, kRun> lower;
#pragma GCC unroll 4
    for (int i = 0; i < n; ++i) {
      const uint8_t* pair = plane + taps.top[i] * stride + taps.left[i];
      std::memcpy(&upper[i], pair, 2);
      std::memcpy(&lower[i], pair + stride, 2);
    }
    for (int i = 0; i < n; ++i) {
      const auto across = static_cast<int16_t>(taps.across[i]);
      const auto in_row = [across](uint16_t pair) {
        return static_cast<int16_t>((pair & 0xFF) * 128 + ((pair >> 8) - (pair & 0xFF)) * across);
      };
      const int16_t top = in_row(upper[i]);
      const auto rise = static_cast<int16_t>(
          (static_cast<int16_t>(in_row(lower[i]) - top) * static_cast<int16_t>(taps.down[i] * 128)) >> 16);
      result[i] = static_cast<int16_t>((top >> 2) + rise + 16) >> 5;
    }
  }

  LensShape shape_;
};

}  // namespace

KernelPtr lens_rows(const Lens& lens, const Setup& setup) { return std::make_unique<OnRows>(lens, setup); }
CodeKernelPtr lens_codes(const LensShape& shape) { return std::make_unique<OnCodes>(shape); }

}  // namespace smashpost::effects::lens::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::lens {

HWY_EXPORT(lens_rows);
HWY_EXPORT(lens_codes);

cpu::KernelPtr Lens::kernel(const cpu::Setup& setup) const { return HWY_DYNAMIC_DISPATCH(lens_rows)(*this, setup); }

cpu::CodeKernelPtr Lens::code_kernel(const cpu::Setup& setup) const {
  const Size chroma = setup.format.component_size(1);
  if (shape.dispersion != 0 || chroma.width < 2 || chroma.height < 2) return nullptr;
  return HWY_DYNAMIC_DISPATCH(lens_codes)(shape);
}

}  // namespace smashpost::effects::lens
#endif
