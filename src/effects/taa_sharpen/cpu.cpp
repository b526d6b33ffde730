#include "effects/taa_sharpen/taa_sharpen.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/taa_sharpen/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::taa_sharpen::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

class OnRows final : public Kernel {
 public:
  OnRows(float amount, int width) : amount_(amount), width_(width) {}

  void run(Input& input, int y, const Row& row) override {
    const std::array rows{input[y - 1], input[y], input[y + 1]};
    for (int c = 0; c < 3; ++c) {
      for (int x = 0; x < width_; x += kLanes) {
        const Floats own = load(rows[1][c] + x);
        Floats sum = all(0.0F);
        Floats low = own;
        Floats high = own;
        for (const float* side : {rows[0][c], rows[2][c], rows[1][c] - 1, rows[1][c] + 1}) {
          sum += load(side + x);
          low = hn::Min(low, load(side + x));
          high = hn::Max(high, load(side + x));
        }
        store(hn::Clamp(lerp(own, sum * all(0.25F), all(-amount_)), low, high), row[c] + x);
      }
    }
  }

 private:
  float amount_;
  int width_;
};

}  // namespace

KernelPtr taa_sharpen_rows(float amount, int width) { return std::make_unique<OnRows>(amount, width); }

}  // namespace smashpost::effects::taa_sharpen::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::taa_sharpen {

HWY_EXPORT(taa_sharpen_rows);

cpu::KernelPtr TaaSharpen::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(taa_sharpen_rows)(amount, setup.step.input.width);
}

}  // namespace smashpost::effects::taa_sharpen
#endif
