#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {

pl_tex scene_without_hud(Chain& chain) {
  pl_tex scene = chain.texture();
  if (!chain.plan().hud) return scene;
  Pass pass = Pass::from("copy", scene);
  pass.apply("write:restore_hud", grey(0), chain.hud(pass));
  return chain.draw(pass, chain.size());
}

void add_light(Chain& chain, pl_tex light, float strength) {
  Pass& pass = chain.pass();
  const Glsl added{pass.call("tap", kPos, Filtered{light}, chain.size()).text + ".rgb"};
  pass.add("color.rgb += " + pass.call("scale", added, strength).text);
  pass.apply("write:clip", kMaxLight);
}

void run(Chain& chain, const stage::GameBloom& stage) {
  const Size quarter = shrunk(chain.size(), 4);
  pl_tex above = chain.draw(
      Pass::from("game_bloom:bright_part", Filtered{scene_without_hud(chain)}, quarter, stage.threshold), quarter);
  std::array<Filtered, kGameBloomWeights.size()> levels{};
  for (Filtered& level : levels) {
    const Size size = shrunk(size_of(above), 2);
    above = level.texture = chain.draw(Pass::from("game_bloom:tent", Filtered{above}, size, size_of(above)), size);
  }
  pl_tex sum = chain.draw(
      Pass::from("game_bloom:sum_levels", levels[0], levels[1], levels[2], levels[3], quarter, kGameBloomWeights),
      quarter);
  const Size half = shrunk(chain.size(), 2);
  add_light(chain, chain.draw(Pass::from("tap", Filtered{sum}, half), half), stage.strength);
}

}  // namespace smashpost::vulkan
