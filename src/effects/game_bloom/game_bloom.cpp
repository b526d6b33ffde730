#include "effects/game_bloom/game_bloom.h"

#include "effects/blooms/bloom_gpu.h"
#include "effects/sampling/sampling.h"

namespace smashpost::effects::game_bloom {

void GameBloom::plan(Request& request) {
  if (const BloomSettings* bloom = bloom_asked(request, BloomSettings::Mode::kGame))
    request.add(GameBloom{bloom->threshold.value_or(kGameBloomThreshold), bloom->strength.value_or(1)}, "bloom");
}

Rgb GameBloom::bright_part(Rgb light) const {
  const float peak = std::max(max_channel(saturate(light)), kFloor);
  return saturate(light) / peak * std::max(peak - threshold, 0.0F) * kGain;
}

Picture GameBloom::operator()(const Picture& light, const Scene& scene) const {
  const Size quarter = shrunk(light.size(), 4);
  Picture level = tapped(without_hud(light, scene.frame), quarter);
  for (Rgb& pixel : level.pixels) pixel = bright_part(pixel);
  Picture sum(quarter);
  for (const float weight : kWeights) {
    level = tented(level, shrunk(level.size(), 2));
    sum = with_light(sum, level, weight);
  }
  for (Rgb& pixel : sum.pixels) pixel = glow_of(pixel);
  return with_light(light, tapped(sum, shrunk(light.size(), 2)), strength);
}

void GameBloom::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  const Size quarter = shrunk(chain.size(), 4);
  pl_tex above =
      chain.draw(Pass::from("game_bloom:bright_part", without_hud(chain), quarter, threshold, kFloor, kGain), quarter);
  std::array<pl_tex, kWeights.size()> levels{};
  for (pl_tex& level : levels) {
    const Size size = shrunk(size_of(above), 2);
    above = level = chain.draw(Pass::from("tent", above, size), size);
  }
  pl_tex sum = chain.draw(
      Pass::from("game_bloom:sum_levels", levels[0], levels[1], levels[2], levels[3], quarter, kWeights, kGamma),
      quarter);
  const Size half = shrunk(chain.size(), 2);
  add_light(chain, chain.draw(Pass::from("exact_tap", sum, half), half), strength);
}

}  // namespace smashpost::effects::game_bloom
