#include "cpu/added_light.h"
#include "cpu/kernels/colour.h"
#include "cpu/program.h"
#include "effects/game_bloom/game_bloom.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/game_bloom/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::game_bloom::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

Filter through_half(int from, int to) {
  return Filter::resize(from, std::max(to / 2, 1)).then(Filter::resize(std::max(to / 2, 1), to));
}

/// Every step is separable, so each is one filter down and one across.
class OnRows final : public AddedLight {
 public:
  OnRows(const GameBloom& bloom, const Setup& setup, Size quarter)
      : AddedLight(setup, quarter, Separable(through_half, quarter, setup.step.input), bloom.strength),
        threshold_(bloom.threshold),
        to_quarter_(Filter::resize, size_, quarter),
        gamma_([](Rgb sum) { return pow(saturate(sum), GameBloom::kGamma); }, precision_for(setup.plan)) {
    Size above = quarter;
    for (Level& level : levels_) {
      const Size own = shrunk(above, 2);
      level = {Separable(Filter::tent, above, own), Separable(Filter::resize, own, quarter), Rows(own),
               Rows({quarter.width, own.height})};
      level.to_quarter.width = quarter.width;  // It is filtered across first.
      above = own;
    }
  }

  void survey(const Survey& survey) override {
    const Size quarter = light_.size();
    survey.for_rows(quarter.height, [&](Input& input, int y) {
      auto scene = without_hud(input);
      to_quarter_.filter(scene, y, input.spare[0], light_[y]);
      keep_bright_part(light_[y]);
    });
    Rows* above = &light_;
    for (Level& level : levels_) {
      survey.for_rows(level.picture.size().height, [&](Input& input, int y) {
        level.from_above.filter(*above, y, input.spare[0], level.picture[y]);
        level.to_quarter.filter_across(level.picture[y], level.widened[y]);
      });
      above = &level.picture;
    }
    survey.for_rows(quarter.height, [&](Input& /*input*/, int y) {
      for (size_t i = 0; i < levels_.size(); ++i)
        levels_[i].to_quarter.filter_down(levels_[i].widened, y, light_[y], GameBloom::kWeights[i], i > 0);
      if (colour_kernels().peak(light_[y], 0, quarter.width) > 0)
        colour_kernels().curve(light_[y], gamma_, quarter.width);
      note_row(y);
    });
  }

 private:
  struct Level {
    Separable from_above;
    Separable to_quarter;
    Rows picture;
    Rows widened;  ///< `picture` at the quarter's width.
  };

  void keep_bright_part(const Row& row) const {
    for (int x = 0; x < light_.size().width; x += kLanes) {
      const Pixels p = limit(load(row, x), 1);
      const Floats peak = hn::Max(largest(p), all(GameBloom::kFloor));
      store(p * (hn::Max(peak - all(threshold_), all(0.0F)) * all(GameBloom::kGain) / peak), row, x);
    }
  }

  float threshold_;
  Separable to_quarter_;
  std::array<Level, GameBloom::kWeights.size()> levels_;
  CurveTable gamma_;
};

}  // namespace

KernelPtr game_bloom_rows(const GameBloom& bloom, const Setup& setup) {
  return std::make_unique<OnRows>(bloom, setup, shrunk(setup.step.input, 4));
}

}  // namespace smashpost::effects::game_bloom::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::game_bloom {

HWY_EXPORT(game_bloom_rows);

cpu::KernelPtr GameBloom::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(game_bloom_rows)(*this, setup);
}

}  // namespace smashpost::effects::game_bloom
#endif
