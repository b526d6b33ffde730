#include <numbers>

#include "cpu/resampler.h"
#include "effects/depth_of_field/depth_of_field.h"
#include "effects/sampling/sampling.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/depth_of_field/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::depth_of_field::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;
namespace {

using Focus = DepthOfField::Focus;
constexpr int kTile = DepthOfField::kTile;

/// Light and radius at one size. Each row repeats its ends for as far as a gather reads.
class Layer {
 public:
  static constexpr int kMargin = 32;

  Layer(Size own, Size picture)
      : size(own),
        side(extent(picture) / extent(own)),
        stride_(padded(own.width + 2 * kMargin)),
        samples_(stride_ * 4 * own.height) {}

  Row operator[](int y) { return {plane(0, y), plane(1, y), plane(2, y)}; }
  float* radius(int y) { return plane(3, y); }

  void repeat_ends(int y) {
    for (int c = 0; c < 4; ++c) {
      float* row = plane(c, y);
      std::fill_n(row - kMargin, kMargin, row[0]);
      std::fill_n(row + size.width, 2 * kMargin, row[size.width - 1]);
    }
  }

  Size size;
  Offset side;  ///< Of a texel, in pixels.

 private:
  float* plane(int c, int y) { return &samples_[stride_ * (4 * y + c) + kMargin]; }

  size_t stride_;
  Aligned<float> samples_;
};

struct Gathered {
  Pixels light;
  Floats weight;
};

class OnRows final : public Kernel {
 public:
  OnRows(DepthOfField dof, Size size) : dof_(std::move(dof)), size_(size) {
    levels_.emplace_back(size, size);
    while (levels_.size() < DepthOfField::kLevels) {
      const Size above = levels_.back().size;
      halve_.emplace_back(Filter::resize, above, shrunk(above, 2));
      levels_.emplace_back(shrunk(above, 2), size);
    }
  }

  void survey(const Survey& survey) override {
    const auto& lens = survey.frame.notes.of<Focus>();
    Image<float> nearest(tiles_over(size_, kTile));
    survey.for_rows(size_.height, [&](Input& input, int y) {
      const Row light = input[y];
      for (int c = 0; c < 3; ++c) std::copy_n(light[c], size_.width, levels_[0][y][c]);
      find_radii(lens, y, nearest.row(y / kTile));
      levels_[0].repeat_ends(y);
    });
    tiles_ = DepthOfField::spread(nearest, DepthOfField::tile_reach(lens));
    for (size_t i = 1; i < levels_.size(); ++i) {
      struct Radii {
        Row operator[](int y) const { return {level.radius(y), level.radius(y), level.radius(y)}; }
        Layer& level;
      } above{levels_[i - 1]}, own{levels_[i]};
      survey.for_rows(levels_[i].size.height, [&](Input& input, int y) {
        halve_[i - 1].filter(levels_[i - 1], y, input.spare[0], levels_[i][y]);
        halve_[i - 1].filter(above, y, input.spare[0], own[y]);
        levels_[i].repeat_ends(y);
      });
    }
  }

  void run(Input& /*input*/, int y, const Row& row) override {
    for (int x = 0; x < size_.width; x += kLanes) {
      const Floats own = load(levels_[0].radius(y) + x);
      const Gathered back = gather_levels<false>(x, y, hn::Abs(own), own);
      const Floats reach = all(-tiles_.at(x / kTile, y / kTile));
      const Gathered front = gather_levels<true>(x, y, hn::IfThenElseZero(reach > hidden_under(own), reach), own);
      const Floats cover = hn::Min(front.weight, all(1.0F));
      store((back.light + load(levels_[0][y], x) * all(1e-5F)) * ((all(1.0F) - cover) / (back.weight + all(1e-5F))) +
                front.light * (cover / hn::Max(front.weight, all(1e-6F))),
            row, x);
    }
  }

 private:
  /// The radius that a foreground blur must pass to show over a pixel.
  static HWY_INLINE Floats hidden_under(Floats own) {
    return hn::MulAdd(hn::Max(hn::Neg(own), all(0.0F)), all(1.25F), all(0.5F));
  }

  void find_radii(const Focus& lens, int y, float* nearest) {
    float* row = levels_[0].radius(y);
    const Image<float>& depth = *lens.metres;
    const float* metres = depth.row(static_cast<int>((2 * int64_t{y} + 1) * depth.height / (2 * size_.height)));
    if (depth.width == size_.width) std::copy_n(metres, size_.width, row);
    for (int x = 0; depth.width != size_.width && x < size_.width; ++x)
      row[x] = metres[(2 * x + 1) * depth.width / (2 * size_.width)];
    std::fill_n(row + size_.width, kLanes, row[size_.width - 1]);
    const Floats focus = all(lens.distance);
    const auto grown = [](Floats past, float start, float span) {
      return limit((past - all(start)) * all(1 / std::max(span, 1e-6F)), 1);
    };
    for (int x = 0; x < size_.width; x += kLanes) {
      const Floats distance = load(row + x);
      Floats radius;
      if (dof_.mode == DepthOfField::Mode::kManual) {
        radius = all(lens.widest) * (grown(distance - focus, dof_.behind[0], dof_.behind[1]) -
                                     grown(focus - distance, dof_.in_front[0], dof_.in_front[1]));
      } else {
        radius = all(lens.at_infinity) * (all(1.0F) - focus / distance);
        const Floats t = grown(hn::Abs(radius), lens.sharp / 2, lens.sharp / 2 + 1e-6F);
        radius = hn::Clamp(radius * t * t * (all(3.0F) - t - t), all(-lens.widest), all(lens.widest));
      }
      store(radius, row + x);
      nearest[x / kTile] = std::min(nearest[x / kTile], lowest(radius));
    }
  }

  template <bool Foreground>
  HWY_INLINE Gathered gather_levels(int x, int y, Floats reach, Floats own) {
    Gathered sum{black(), all(0.0F)};
    auto left = reach >= all(0.25F);
    for (int i = 0; any(left); ++i) {
      const float limit =
          i + 1 < DepthOfField::kLevels ? DepthOfField::kLevelReach * static_cast<float>(1 << i) : HUGE_VALF;
      const auto here = hn::And(left, reach <= all(limit));
      left = hn::AndNot(here, left);
      if (!any(here)) continue;
      const Floats widest = hn::IfThenElseZero(here, reach);
      const Gathered found = dof_.pentagon ? gather<Foreground, true, true>(levels_[i], x, y, widest, own)
                             : i == 0      ? gather<Foreground, false, false>(levels_[i], x, y, widest, own)
                                           : gather<Foreground, false, true>(levels_[i], x, y, widest, own);
      const Floats kept = hn::IfThenElseZero(here, all(1.0F));
      sum = {sum.light + found.light * kept, hn::MulAdd(found.weight, kept, sum.weight)};
    }
    return sum;
  }

  /// With `Shared`, neighbouring lanes may read one texel.
  template <bool Foreground, bool Pentagon, bool Shared>
  HWY_NOINLINE Gathered gather(Layer& level, int x, int y, Floats reaches, Floats own) const {
    const float reach = highest(reaches);
    const Offset side = level.side;
    const Floats column = hn::Floor(centres(x) * all(1 / side.x));
    const auto first = static_cast<int>(hn::GetLane(column));
    const auto lanes = hn::IndicesFromVec(kFloat, hn::ConvertTo(kInt, column) - all(first));
    const auto texels = [&](const float* at) { return Shared ? hn::TableLookupLanes(load(at), lanes) : load(at); };
    // Distances and radii are in texels from here on.
    const Floats phase = centres(x) * all(1 / side.x) - column - all(0.5F);
    const Floats to_texels = all(1 / side.x);
    const Floats least = hn::IfThenElseZero(own < all(0.0F), hn::Neg(own));
    const Floats most = hn::Abs(own);
    const Floats hidden = hidden_under(own);
    const Floats texel_area = all(side.x * side.y);
    const float middle = centre_of(0, y).y;
    Gathered sum{black(), all(0.0F)};
    for (auto row = static_cast<int>(std::floor((middle - reach) / side.y));
         static_cast<float>(row) * side.y <= middle + reach; ++row) {
      const float down = (middle - (static_cast<float>(row) + 0.5F) * side.y) / side.x;
      const float outer = reach / side.x + 0.5F;
      const float half = Pentagon ? outer : std::sqrt(std::max(outer * outer - down * down, 0.0F));
      const int span = std::min(static_cast<int>(half + (Shared ? 0.5F : 0)), Layer::kMargin);
      const int inside = std::clamp(row, 0, level.size.height - 1);
      const Row light = level[inside];
      const float* radii = level.radius(inside);
      Floats across = phase + all(static_cast<float>(span));
      for (int at = first - span; at <= first + span; ++at, across -= all(1.0F)) {
        const Floats radius = Foreground ? hn::Neg(texels(radii + at)) : hn::Clamp(texels(radii + at), least, most);
        if (Foreground && !any(radius > hidden)) continue;
        Floats counts = limit(Foreground ? radius - hidden : radius + radius, 1);
        // A pentagon's feathered corners end with each pixel's own square of texels.
        if (Pentagon)
          counts = hn::IfThenZeroElse(
              hn::Max(hn::Abs(across), all(std::abs(down))) > hn::MulAdd(reaches, to_texels, all(0.5F)), counts);
        const Floats weight = covered<Pentagon>(across, down, radius * to_texels) * counts *
                              hn::ApproximateReciprocal(hn::Max(radius * radius, texel_area));
        sum = {sum.light + Pixels{texels(light[0] + at), texels(light[1] + at), texels(light[2] + at)} * weight,
               sum.weight + weight};
      }
    }
    const Floats unit = texel_area * all(1 / (Pentagon ? 2.37764F : std::numbers::pi_v<float>));
    return {sum.light * unit, sum.weight * unit};
  }

  template <bool Pentagon>
  [[nodiscard]] HWY_INLINE Floats covered(Floats across, float down, Floats radius) const {
    if (!Pentagon) {
      const Floats square = hn::MulAdd(across, across, all(down * down + 1e-9F));
      return limit(hn::NegMulAdd(square, hn::ApproximateReciprocalSqrt(square), radius + all(0.5F)), 1);
    }
    const Floats to_side =
        hn::Max(hn::Max(all(down), hn::MulAdd(hn::Abs(across), all(0.951057F), all(0.309017F * down))),
                hn::MulAdd(hn::Abs(across), all(0.587785F), all(-0.809017F * down)));
    return limit(hn::MulSub(radius, all(0.809017F), to_side) / hn::MulAdd(radius, all(dof_.feather * 0.2F), all(1.0F)) +
                     all(0.5F),
                 1);
  }

  DepthOfField dof_;
  Size size_;
  std::vector<Layer> levels_;
  std::vector<Separable> halve_;
  Image<float> tiles_;
};

}  // namespace

KernelPtr depth_of_field_rows(const DepthOfField& dof, Size size) { return std::make_unique<OnRows>(dof, size); }

}  // namespace smashpost::effects::depth_of_field::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::depth_of_field {

HWY_EXPORT(depth_of_field_rows);

cpu::KernelPtr DepthOfField::kernel(const cpu::Setup& setup) const {
  return HWY_DYNAMIC_DISPATCH(depth_of_field_rows)(*this, setup.step.input);
}

}  // namespace smashpost::effects::depth_of_field
#endif
