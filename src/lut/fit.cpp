#include "lut/fit.h"

namespace smashpost {
namespace {

/// One screenshot does not hold enough colours for more.
constexpr int kDisplayLattice = 17;

/// Each of at most 400,000 of the pixels through `convert`.
template <typename Convert>
std::vector<Observation> some_of(const std::vector<Observation>& pixels, Convert convert) {
  const double step = std::max(static_cast<double>(pixels.size()) / 400'000, 1.0);
  std::vector<Observation> some;
  for (size_t i = 0, index = 0; index < pixels.size(); index = static_cast<size_t>(static_cast<double>(++i) * step))
    some.push_back(convert(pixels[index]));
  return some;
}

Lut3d clipped(Lut3d cube, int size) {
  for (Rgb& node : cube.nodes) node = saturate(node);
  return Lut{std::nullopt, std::move(cube)}.as_cube(size);
}

template <typename Predict>
Fit measured(const Lut3d& cube, const std::vector<Observation>& pixels, Predict predict) {
  constexpr float kFar = 20;
  Fit fit{cube};
  const auto count = static_cast<double>(pixels.size());
  for (const auto& [before, after] : pixels) {
    const Rgb miss = each(saturate(predict(before)) - after, [](float v) { return std::abs(v) * 255; });
    fit.mean_error += dot(miss, grey(1)) / 3 / count;
    fit.share_far += max_channel(miss) > kFar ? 1 / count : 0;
  }
  return fit;
}

}  // namespace

Fit fit_display_lut(const std::vector<Observation>& pixels, int size) {
  const Lut3d cube = clipped(
      fit_lattice(some_of(pixels, [](const Observation& pixel) { return pixel; }), Lut3d::identity(kDisplayLattice)),
      size);
  return measured(cube, pixels, [&](Rgb before) { return cube.tetrahedral(before); });
}

Fit fit_stage_lut(const std::vector<Observation>& pixels, const BakedLut& baked, int size) {
  const auto input_of = [&](Rgb before) { return baked.ungrade(graded_for(before)); };
  const auto inside_final_pass = [&](const Observation& pixel) {
    const Rgb input = input_of(pixel.input);
    return Observation{input, node_for(input, graded_for(pixel.output))};
  };
  const Lut stage{std::nullopt,
                  clipped(fit_lattice(some_of(pixels, inside_final_pass), baked.lut->as_cube(kStageLutSize)), size)};
  return measured(*stage.cube, pixels, [&](Rgb before) { return shown_with(stage, input_of(before)); });
}

}  // namespace smashpost
