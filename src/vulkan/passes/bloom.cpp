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

void run(Chain& chain, const stage::PyramidBloom& stage) {
  // The smallest level has about eight rows, so the glow is as wide at any resolution.
  std::vector<pl_tex> levels;
  pl_tex above = scene_without_hud(chain);
  do {
    const Size size = shrunk(size_of(above), 2);
    Pass pass = Pass::from("pyramid_bloom:downsample", Filtered{above}, size, stage.karis && levels.empty());
    if (levels.empty()) pass.apply("above_threshold", stage.threshold);
    above = levels.emplace_back(chain.draw(pass, size));
  } while (std::min(above->params.w, above->params.h) >= 16);
  // A running mean, where a sum could overflow half floats.
  pl_tex mean = levels.back();
  for (auto level = levels.rbegin() + 1; level != levels.rend(); ++level) {
    const float share = 1 / static_cast<float>(level - levels.rbegin() + 1);
    Pass pass = Pass::from("tent", Filtered{mean}, size_of(*level), size_of(mean));
    pass.add("color = " + pass.call("mix", Glsl{"color"}, pass.call("copy", kPos, *level), share).text);
    mean = chain.draw(pass, size_of(*level));
  }
  add_light(chain, mean, stage.strength);
}

void run(Chain& chain, const stage::Glow& stage) {
  const auto reduced = [&](int side) { return std::max(static_cast<int>(static_cast<float>(side) * stage.scale), 1); };
  const Size size{reduced(chain.size().width), reduced(chain.size().height)};
  Pass bright = Pass::from("copy", scene_without_hud(chain));
  bright.apply("above_threshold", stage.threshold);
  pl_tex light = resized(chain, chain.draw(bright, chain.size()), size);
  for (const Size axis : {Size{1, 0}, Size{0, 1}}) {
    light = chain.draw(Pass::from("glow:gaussian_blur", light, Whole{axis}, Whole{size}, std::max(stage.sigma, 0.1F)),
                       size);
  }
  add_light(chain, light, stage.strength);
}

void run(Chain& chain, const stage::GameBloom& stage) {
  const Size quarter = shrunk(chain.size(), 4);
  pl_tex above = chain.draw(
      Pass::from("game_bloom:bright_part", Filtered{scene_without_hud(chain)}, quarter, stage.threshold), quarter);
  std::array<Filtered, kGameBloomWeights.size()> levels{};
  for (Filtered& level : levels) {
    const Size size = shrunk(size_of(above), 2);
    above = level.texture = chain.draw(Pass::from("tent", Filtered{above}, size, size_of(above)), size);
  }
  pl_tex sum = chain.draw(
      Pass::from("game_bloom:sum_levels", levels[0], levels[1], levels[2], levels[3], quarter, kGameBloomWeights),
      quarter);
  const Size half = shrunk(chain.size(), 2);
  add_light(chain, chain.draw(Pass::from("tap", Filtered{sum}, half), half), stage.strength);
}

}  // namespace smashpost::vulkan
