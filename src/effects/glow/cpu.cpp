#include "cpu/added_light.h"
#include "cpu/kernels/samples.h"
#include "effects/glow/glow.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/glow/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::glow::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

class OnRows final : public AddedLight {
 public:
  OnRows(const Glow& glow, const Setup& setup, Size small)
      : AddedLight(setup, small, Separable(Filter::resize, small, setup.step.input), glow.strength),
        glow_(glow),
        reduce_(Filter::area, size_, small),
        blur_([&](int samples, int /*same*/) { return Filter::gaussian(samples, glow.sigma()); }, small, small),
        bright_(small),
        lit_(small.height) {}

  void survey(const Survey& survey) override {
    const Size small = light_.size();
    const auto reduce = [&](Input& input, int y) {
      auto scene = without_hud(input);
      const Row sum = input.spare[0];
      bool lit = false;
      for (int k = 0; k < reduce_.down.count; ++k) {
        const float weight = reduce_.down.weight(k, y);
        if (weight > 0) add_bright_part(scene[reduce_.down.first[y] + k], weight, lit, sum);
      }
      lit_[y] = static_cast<uint8_t>(lit);
      if (!lit) return;
      reduce_.filter_across(sum, input.spare[1]);
      blur_.filter_across(input.spare[1], bright_[y]);
    };
    survey.for_rows(small.height, reduce, kStripRows / 2);
    survey.for_rows(small.height, [&](Input& /*input*/, int y) {
      clear(light_[y], small.width);
      for (int k = 0, row = blur_.down.first[y]; k < blur_.down.count; ++k, ++row) {
        if (lit_[row] != 0)
          sample_kernels().weigh_row(bright_[row], blur_.down.weight(k, y), true, small.width, light_[y]);
      }
      note_row(y);
    });
  }

 private:
  /// `sum` holds nothing until `lit` is set.
  void add_bright_part(const Row& row, float weight, bool& lit, const Row& sum) const {
    const float knee = glow_.soft_knee();
    const Floats ceiling = all(glow_.ceiling);
    for (int x = 0; x < size_.width; x += kLanes) {
      const Pixels light = load(row, x);
      const Pixels p{hn::Min(light.r, ceiling), hn::Min(light.g, ceiling), hn::Min(light.b, ceiling)};
      const Floats level = weigh(kLumaWeights, 0, p);
      const Floats over = level - all(glow_.threshold);
      if (!any(hn::And(over > all(-knee), hn::FirstN(kFloat, std::min(size_.width - x, kLanes))))) continue;
      if (!std::exchange(lit, true)) clear(sum, size_.width);
      const Floats soft = hn::Min(hn::Max(over + all(knee), all(0.0F)), all(2 * knee));
      const Floats part = hn::Max(over, soft * soft * all(0.25F / knee));
      store(load(sum, x) + p * (part / hn::Max(level, all(1e-6F)) * all(weight)), sum, x);
    }
  }

  Glow glow_;
  Separable reduce_;
  Separable blur_;
  Rows bright_;               ///< Reduced, and blurred across.
  std::vector<uint8_t> lit_;  ///< Whether each row of that holds anything.
};

}  // namespace

KernelPtr glow_rows(const Glow& glow, const Setup& setup) {
  return std::make_unique<OnRows>(glow, setup, glow.reduced(setup.step.input));
}

}  // namespace smashpost::effects::glow::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::glow {

HWY_EXPORT(glow_rows);

cpu::KernelPtr Glow::kernel(const cpu::Setup& setup) const { return HWY_DYNAMIC_DISPATCH(glow_rows)(*this, setup); }

}  // namespace smashpost::effects::glow
#endif
