#include "effects/sharpen/sharpen.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/sharpen/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::sharpen::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

class OnRows final : public Kernel {
 public:
  OnRows(float weight, int width) : weight_(weight), width_(width) {}

  void run(Input& input, int y, const Row& row) override {
    const Row above = input[y - 1];
    const Row own = input[y];
    const Row below = input[y + 1];
    for (int c = 0; c < 3; ++c) sharpen(above[c], own[c], below[c], row[c]);
  }

 private:
  void sharpen(const float* above, const float* own, const float* below, float* result) const {
    const Floats weight = all(weight_);
    for (int x = 0, n = width_; x < n; x += kLanes) {
      const Floats centre = load(own + x);
      const std::array sides{load(own + x - 1), load(own + x + 1), load(above + x), load(below + x)};
      const std::array corners{load(above + x - 1), load(above + x + 1), load(below + x - 1), load(below + x + 1)};
      const auto least = [](const auto& v, Floats other) {
        return hn::Min(hn::Min(hn::Min(v[0], v[1]), hn::Min(v[2], v[3])), other);
      };
      const auto most = [](const auto& v, Floats other) {
        return hn::Max(hn::Max(hn::Max(v[0], v[1]), hn::Max(v[2], v[3])), other);
      };
      const Floats cross_low = least(sides, centre);
      const Floats cross_high = most(sides, centre);
      const Floats high = most(corners, cross_high);
      const Floats bright = hn::Max(high + cross_high, all(1e-6F));
      const Floats room = hn::Max(hn::Min(least(corners, cross_low) + cross_low, all(2.0F) - bright), all(0.0F));
      // The weight is sqrt(room / bright) times `weight`. Multiplied through by `bright`, one division is left.
      const Floats each = hn::Sqrt(room * bright) * weight;
      const Floats around = sides[0] + sides[1] + sides[2] + sides[3];
      const Floats sharp = hn::MulAdd(around, each, centre * bright) / hn::MulAdd(each, all(4.0F), bright);
      store(hn::Clamp(sharp, all(0.0F), hn::Max(high, all(1.0F))), result + x);
    }
  }

  float weight_;
  int width_;
};

}  // namespace

KernelPtr sharpen_rows(float weight, int width) { return std::make_unique<OnRows>(weight, width); }

}  // namespace smashpost::effects::sharpen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::sharpen {

HWY_EXPORT(sharpen_rows);

cpu::KernelPtr Sharpen::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(sharpen_rows)(weight(), setup.step.input.width);
}

}  // namespace smashpost::effects::sharpen
#endif
