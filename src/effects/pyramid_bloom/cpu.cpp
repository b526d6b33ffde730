#include "cpu/added_light.h"
#include "cpu/kernels/samples.h"
#include "effects/pyramid_bloom/pyramid_bloom.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/pyramid_bloom/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::pyramid_bloom::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

/// Halves a picture. Its thirteen taps lie on two grids, the new pixels' middles and their corners, and neighbouring
/// pixels share them.
class Downsample {
 public:
  Downsample(Size from, Size to, int workers)
      : to_(to),
        middles_(grid(-1, 2), from, to),
        corners_(grid(-0.5, 1), from, to),
        rings_(workers, {Ring({to.width + 2, 3}), Ring({to.width + 2, 2}), Ring({to.width + 2, 2})}) {}

  void start() {
    for (Rings& rings : rings_) {
      for (Ring* ring : {&rings.middles, &rings.corners, &rings.outer_boxes}) ring->clear();
    }
  }

  /// The first and last rows of the source that row `y` reads.
  [[nodiscard]] std::pair<int, int> reads(int y) const {
    return {middles_.down.first[y], middles_.down.first[y + 2] + middles_.down.count - 1};
  }

  template <bool Karis, typename Source>
  void run(Source& source, int y, Input& input, const Row& result) {
    Rings& rings = rings_[input.worker];
    const auto row_of = [&](const Separable& grid, Ring& ring, int i) {
      return ring.get(i, [&](const Row& row) { grid.filter(source, i, input.spare[0], row); });
    };
    const auto outer_boxes = [&](int i) {
      return rings.outer_boxes.get(i, [&](const Row& row) {
        const Row upper = row_of(middles_, rings.middles, i);
        const Row lower = row_of(middles_, rings.middles, i + 1);
        for (int x = 0; x <= to_.width; x += kLanes) store(box<Karis>(upper, lower, x), row, x);
      });
    };
    const std::array outer{outer_boxes(y), outer_boxes(y + 1)};
    const std::array inner{row_of(corners_, rings.corners, y), row_of(corners_, rings.corners, y + 1)};
    for (int x = 0; x < to_.width; x += kLanes)
      store((box<Karis>(inner[0], inner[1], x) + box<false>(outer[0], outer[1], x)) * all(0.5F), result, x);
  }

 private:
  struct Rings {
    Ring middles;
    Ring corners;
    Ring outer_boxes;
  };

  /// Taps from `start` pixels before the first middle, and `more` than there are pixels.
  static std::function<Filter(int, int)> grid(double start, int more) {
    return [=](int from, int to) {
      const double step = static_cast<double>(from) / to;
      return Filter::bilinear(from, to + more, step, step * (start + 0.5) - 0.5);
    };
  }

  template <bool Karis>
  static HWY_INLINE Pixels box(const Row& upper, const Row& lower, int x) {
    const std::array taps{load(upper, x), load(upper, x + 1), load(lower, x), load(lower, x + 1)};
    if (!Karis) return (taps[0] + taps[1] + taps[2] + taps[3]) * all(0.25F);
    Pixels sum = black();
    Floats total = all(0.0F);
    for (const Pixels& tap : taps) {
      const Floats weight = hn::ApproximateReciprocal(weigh(kLumaWeights, 1, tap));
      sum = sum + tap * weight;
      total += weight;
    }
    return sum * (all(1.0F) / total);
  }

  Size to_;
  Separable middles_;
  Separable corners_;
  std::vector<Rings> rings_;
};

class OnRows final : public AddedLight {
 public:
  OnRows(const PyramidBloom& bloom, const Setup& setup, const std::vector<Size>& sizes)
      : AddedLight(setup, sizes[0], Separable(Filter::resize, sizes[0], setup.step.input),
                   bloom.strength / static_cast<float>(sizes.size())),
        bloom_(bloom),
        first_(size_, sizes[0], setup.workers),
        bright_rows_(setup.workers, std::vector<Brightness>(size_.height)) {
    for (size_t i = 1; i < sizes.size(); ++i)
      levels_.push_back({Downsample(sizes[i - 1], sizes[i], setup.workers),
                         Separable(Filter::tent, sizes[i], sizes[i - 1]), Rows(sizes[i])});
  }

  void survey(const Survey& survey) override {
    first_.start();
    for (std::vector<Brightness>& rows : bright_rows_) std::fill(rows.begin(), rows.end(), Brightness::kUnknown);
    survey.for_rows(light_.size().height, [&](Input& input, int y) { draw_first_level(input, y); });
    for (size_t i = 0; i < levels_.size(); ++i) {
      Level& level = levels_[i];
      level.down.start();
      survey.for_rows(level.picture.size().height,
                      [&](Input& input, int y) { level.down.run<false>(above(i), y, input, level.picture[y]); });
    }
    for (size_t i = levels_.size(); i-- > 0;) {
      survey.for_rows(above(i).size().height, [&](Input& input, int y) {
        levels_[i].up.filter(levels_[i].picture, y, input.spare[0], input.spare[1]);
        sample_kernels().weigh_row(input.spare[1], 1, true, above(i).size().width, above(i)[y]);
        if (i == 0) note_row(y);
      });
    }
    for (int y = 0; levels_.empty() && y < light_.size().height; ++y) note_row(y);
  }

 private:
  enum class Brightness : uint8_t { kUnknown, kDark, kBright };
  struct Level {
    Downsample down;
    Separable up;
    Rows picture;
  };

  Rows& above(size_t level) { return level == 0 ? light_ : levels_[level - 1].picture; }

  [[nodiscard]] bool passes_threshold(const Row& row) const {
    Floats most = all(0.0F);
    for (int x = 0; x < size_.width; x += kLanes)
      most = hn::Max(most, hn::IfThenElseZero(hn::FirstN(kFloat, std::min(size_.width - x, kLanes)),
                                              weigh(kLumaWeights, 0, load(row, x))));
    return highest(most) > bloom_.threshold;
  }

  void draw_first_level(Input& input, int y) {
    auto scene = without_hud(input);
    const Row row = light_[y];
    // No mean of rows that stay under the threshold passes it.
    bool lit = false;
    const auto [first, last] = first_.reads(y);
    for (int i = first; i <= last; ++i) {
      Brightness& known = bright_rows_[input.worker][i];
      if (known == Brightness::kUnknown) known = passes_threshold(scene[i]) ? Brightness::kBright : Brightness::kDark;
      lit |= known == Brightness::kBright;
    }
    if (!lit) return clear(row, light_.size().width);
    bloom_.karis ? first_.run<true>(scene, y, input, row) : first_.run<false>(scene, y, input, row);
    for (int x = 0; x < light_.size().width; x += kLanes) {
      const Pixels p = load(row, x);
      const Floats level = weigh(kLumaWeights, 0, p);
      store(p * (hn::Max(level - all(bloom_.threshold), all(0.0F)) / hn::Max(level, all(1e-6F))), row, x);
    }
  }

  PyramidBloom bloom_;
  Downsample first_;
  std::vector<std::vector<Brightness>> bright_rows_;  ///< For each worker, of each row of the input.
  std::vector<Level> levels_;                         ///< After the first, which is `light_`.
};

}  // namespace

KernelPtr pyramid_bloom_rows(const PyramidBloom& bloom, const Setup& setup) {
  return std::make_unique<OnRows>(bloom, setup, PyramidBloom::level_sizes(setup.step.input));
}

}  // namespace smashpost::effects::pyramid_bloom::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::pyramid_bloom {

HWY_EXPORT(pyramid_bloom_rows);

cpu::KernelPtr PyramidBloom::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(pyramid_bloom_rows)(*this, setup);
}

}  // namespace smashpost::effects::pyramid_bloom
#endif
