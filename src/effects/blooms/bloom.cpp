#include "effects/blooms/bloom.h"

#include "color/transfer.h"
#include "effects/blooms/bloom_gpu.h"
#include "effects/sampling/sampling.h"

namespace smashpost {

std::vector<Option> BloomSettings::options() {
  return {
      choice_option("bloom", mode, std::array{"auto", "off", "game", "pyramid", "glow"},
                    "Choose the kind of bloom, which is the glow around bright things. auto is game for linear and "
                    "render sources, and off for gameplay, which already has the game's bloom."),
      automatic_option("bloom-strength", strength, 0, 100,
                       "Scale the light that bloom adds. auto is 1 for game, 0.3 for pyramid and 0.2 for glow."),
      automatic_option(
          "bloom-threshold", threshold, 0, 1000,
          "Set the level of linear light at which bloom starts. auto is 0.8 for glow, and 0.4625 for the other kinds."),
  };
}

const BloomSettings* bloom_asked(const Request& request, BloomSettings::Mode mode) {
  using Mode = BloomSettings::Mode;
  const auto& bloom = request.settings.of<BloomSettings>();
  const Mode usual = request.plan.source == Source::kGameplay ? Mode::kOff : Mode::kGame;
  return (bloom.mode == Mode::kAuto ? usual : bloom.mode) == mode && bloom.strength != 0.0F ? &bloom : nullptr;
}

Picture without_hud(const Picture& picture, const Frame& frame) {
  const HudRows hud(frame.hud, picture.size());
  return drawn(picture.size(), [&](int x, int y) { return picture.at(x, y) * (1 - hud.share(x, y)); });
}

Picture with_light(const Picture& picture, const Picture& light, float strength) {
  return drawn(picture.size(), [&](int x, int y) {
    return at_most(picture.at(x, y) + tap(light, centre_of(x, y), picture.size()) * strength, kMaxLight);
  });
}

pl_tex vulkan::without_hud(Chain& chain) {
  pl_tex scene = chain.texture();
  if (!chain.frame().hud) return scene;
  Pass pass = Pass::from("copy", scene);
  pass.apply("write:restore_hud", grey(0), chain.hud(pass));
  return chain.draw(pass, chain.size());
}

void vulkan::add_light(Chain& chain, pl_tex light, float strength) {
  Pass& pass = chain.pass();
  const Glsl added{pass.call("tap", kPos, Filtered{light}, chain.size()).text + ".rgb"};
  pass.add("color.rgb += " + pass.call("scale", added, strength).text);
  pass.apply("clip", kMaxLight);
}

}  // namespace smashpost
