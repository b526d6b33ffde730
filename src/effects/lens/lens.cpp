#include "effects/lens/lens.h"

#include "effects/sampling/sampling.h"
#include "vulkan/chain.h"

namespace smashpost::effects::lens {

void Lens::declare(OptionTable& table, Settings& settings) {
  auto& own = settings.of<LensShape>();
  table.add(group::kLens,
            {number_option("lens-distortion", own.distortion, -2, 2,
                           "Bend the picture as a lens does. A value above 0 gives barrel distortion, and one below 0 "
                           "gives pincushion distortion."),
             number_option("lens-dispersion", own.dispersion, -2, 2,
                           "Add chromatic aberration, by bending blue this much more than red."),
             number_option("lens-scale", own.scale, 0.1, 10,
                           "Zoom in with a value under 1, to hide the edges that the distortion brings into view.")});
}

void Lens::plan(Request& request) {
  if (const auto& own = request.settings.of<LensShape>(); own != LensShape{}) request.add(Lens{own}, "lens distortion");
}

std::vector<Lens::Colour> Lens::spectrum() const {
  std::vector<Colour> colours(shape.dispersion != 0 ? 12 : 1);
  Rgb total;
  for (size_t i = 0; i < colours.size(); ++i) {
    const float t = (static_cast<float>(i) + 0.5F) / static_cast<float>(colours.size());
    colours[i] = {t, each(Rgb{1, 3, 5} / 6, [t](float peak) { return std::max(1 - 3 * std::abs(t - peak), 1e-4F); })};
    total = total + colours[i].weight;
  }
  for (Colour& colour : colours) colour.weight = colour.weight / total;
  return colours;
}

FewTaps::FewTaps(const LensShape& shape, Size size) : scale_(shape.scale), size_(size) {
  const std::vector<Lens::Colour> spectrum = Lens{shape}.spectrum();
  Rgb squares;
  for (const auto& [t, weight] : spectrum) mean = mean + weight * shape.bend(t);
  for (const auto& [t, weight] : spectrum)
    squares = squares + weight * each(mean, [&, t = t](float m) { return std::pow(shape.bend(t) - m, 2.0F); });
  spread = pow(squares, 0.5F);
}

int FewTaps::count_at(int x, int y) const {
  const Offset whole = extent(size_);
  const int first = x / kRun * kRun;
  // The smear is widest at the end of the run that is further from the middle.
  const Offset out =
      (centre_of(2 * first + kRun < size_.width ? first : first + kRun - 1, y) / whole - Offset{0.5F, 0.5F}) * scale_;
  const float pixels =
      std::max(std::abs(out.x) * whole.x, std::abs(out.y) * whole.y) * dot(out, out) * max_channel(spread);
  if (pixels <= 0.25F) return 1;
  if (pixels <= 0.5F) return 2;
  return pixels <= 1 ? 3 : 0;
}

Picture Lens::operator()(const Picture& light, const Scene& /*scene*/) const {
  const Offset size = extent(light.size());
  const Offset middle{0.5F, 0.5F};
  return drawn(light.size(), [&, colours = spectrum()](int x, int y) {
    const Offset out = (centre_of(x, y) / size - middle) * shape.scale;
    Rgb sum;
    for (const auto& [t, weight] : colours)
      sum = sum + tap(light, (out * (1 + shape.bend(t) * dot(out, out)) + middle) * size, light.size()) * weight;
    return sum;
  });
}

void Lens::draw(vulkan::Chain& chain) const {
  chain.start(
      vulkan::Pass::from("lens:lens", vulkan::Filtered{chain.texture()}, chain.size(),
                         std::array{shape.bend(0), shape.bend(1)}, shape.scale, static_cast<int>(spectrum().size())),
      chain.size());
}

}  // namespace smashpost::effects::lens
