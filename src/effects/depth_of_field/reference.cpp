#include <numbers>

#include "effects/depth_of_field/depth_of_field.h"
#include "effects/sampling/sampling.h"

namespace smashpost::effects::depth_of_field {
namespace {

struct Layer {
  Picture light;
  Image<float> radius;
};

struct Gathered {
  Rgb light;
  float weight = 0;
};

float radius_at(const DepthOfField& dof, const DepthOfField::Focus& lens, float metres) {
  if (dof.mode == DepthOfField::Mode::kManual) {
    const auto grown = [](float past, std::array<float, 2> range) {
      return saturate((past - range[0]) / std::max(range[1], 1e-6F));
    };
    return lens.widest * (grown(metres - lens.distance, dof.behind) - grown(lens.distance - metres, dof.in_front));
  }
  const float radius = lens.at_infinity * (1 - lens.distance / metres);
  return std::clamp(radius * smoothstep(lens.sharp / 2, lens.sharp + 1e-6F, std::abs(radius)), -lens.widest,
                    lens.widest);
}

/// How much of a texel of side `side`, at `offset` from an aperture's centre, lies inside it.
float covered(const DepthOfField& dof, Offset offset, float radius, float side) {
  if (!dof.pentagon) return saturate((radius - length(offset)) / side + 0.5F);
  const Offset p{std::abs(offset.x), offset.y};
  const float to_side = std::max({p.y, dot(p, {0.951057F, 0.309017F}), dot(p, {0.587785F, -0.809017F})});
  return saturate((radius * 0.809017F - to_side) / (side + dof.feather * radius * 0.2F) + 0.5F);
}

/// The light that reaches `pos` from texels within `reach`, and its weight. With `foreground`, only from those in front
/// of the focus that are blurred more than this pixel, and the weight is then how much of it they cover.
Gathered gather(const DepthOfField& dof, const std::vector<Layer>& levels, Offset pos, float reach, float own,
                bool foreground) {
  if (reach < 0.25F) return {};
  size_t index = 0;
  while (index + 1 < levels.size() && reach > DepthOfField::kLevelReach * static_cast<float>(1 << index)) ++index;
  const Layer& level = levels[index];
  const Offset side = extent(levels[0].light.size()) / extent(level.light.size());
  const auto texel = [](float at, float length) { return static_cast<int>(std::floor(at / length)); };
  Gathered sum;
  for (int y = texel(pos.y - reach, side.y); y <= texel(pos.y + reach, side.y); ++y) {
    for (int x = texel(pos.x - reach, side.x); x <= texel(pos.x + reach, side.x); ++x) {
      const float other = level.radius.clamped(x, y);
      // What lies behind this pixel cannot spread over it further than the pixel's own blur lets it show.
      const float shown = own < 0 ? -own : std::clamp(other, 0.0F, own);
      const float radius = foreground ? -other : shown;
      const float area =
          (dof.pentagon ? 2.37764F : std::numbers::pi_v<float>)*std::max(radius * radius, side.x * side.y);
      const float weight = covered(dof, pos - centre_of(x, y) * side, radius, side.x) * side.x * side.y / area *
                           saturate(foreground ? radius - std::max(-own, 0.0F) * 1.25F - 0.5F : radius * 2);
      sum = {sum.light + level.light.clamped(x, y) * weight, sum.weight + weight};
    }
  }
  return sum;
}

}  // namespace

Picture DepthOfField::operator()(const Picture& light, const Scene& scene) const {
  const Size size = light.size();
  const auto& lens = scene.frame.notes.of<Focus>();
  const auto radius = [&](int x, int y) {
    const Offset at = centre_of(x, y) / extent(size) * extent(lens.metres->size());
    return radius_at(*this, lens, lens.metres->clamped(static_cast<int>(at.x), static_cast<int>(at.y)));
  };
  std::vector levels{Layer{light, drawn(size, radius)}};
  while (levels.size() < kLevels) {
    const Size half = shrunk(levels.back().light.size(), 2);
    levels.push_back({tapped(levels.back().light, half), tapped(levels.back().radius, half)});
  }
  Image<float> tiles(tiles_over(size, kTile));
  for (int i = 0; i < size.width * size.height; ++i) {
    float& least = tiles.at(i % size.width / kTile, i / size.width / kTile);
    least = std::min(least, levels[0].radius.pixels[i]);
  }
  tiles = spread(tiles, tile_reach(lens));
  return drawn(size, [&](int x, int y) {
    const Offset pos = centre_of(x, y);
    const float own = levels[0].radius.at(x, y);
    const Gathered back = gather(*this, levels, pos, std::abs(own), own, false);
    const float reach = -tiles.at(x / kTile, y / kTile);
    const Gathered front =
        gather(*this, levels, pos, reach > std::max(-own, 0.0F) * 1.25F + 0.5F ? reach : 0, own, true);
    return mix((back.light + light.at(x, y) * 1e-5F) / (back.weight + 1e-5F),
               front.light / std::max(front.weight, 1e-6F), saturate(front.weight));
  });
}

}  // namespace smashpost::effects::depth_of_field
