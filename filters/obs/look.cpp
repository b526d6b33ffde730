#include "obs/look.h"

#include <graphics/half.h>
#include <graphics/srgb.h>

#include "base/file.h"
#include "instance.h"
#include "screen/mask.h"
#include "screen/settings.h"

namespace smashpost::filters {
namespace {

Look::Table baked(const Instance& instance, smashpost_table kind) {
  constexpr size_t kCount = size_t{Look::kNodes} * Look::kNodes * Look::kNodes;
  std::vector<float> rgb(kCount * 3);
  instance.check(smashpost_bake(instance.get(), kind, Look::kNodes, rgb.data()));
  const bool is_srgb = kind == SMASHPOST_TABLE_WHOLE || kind == SMASHPOST_TABLE_FINISH;
  Look::Table table(kCount * 4);
  for (size_t i = 0; i < rgb.size(); ++i) {
    const float value = is_srgb ? gs_srgb_nonlinear_to_linear(rgb[i]) : rgb[i];
    table[i / 3 * 4 + i % 3] = half_from_float(std::clamp(value, -1e3F, 1e3F)).u;
  }
  return table;
}

void bake_hud(const Request& request, const Instance& instance, Look& look) {
  ScreenSettings screen;
  for (const Option& option : screen.options()) {
    if (request.options.contains(option.name)) option.set(request.option(option.name));
  }
  const bool finds_hud = instance.check(smashpost_finds_hud(instance.get())) == 1;
  HudSettings fixed = screen.hud;
  fixed.game = fixed.broadcast = fixed.overlay = false;
  instance.set("hud", fixed.text());
  Mask mask({request.width, request.height});
  instance.check(smashpost_hud_mask(instance.get(), mask.width, mask.height, mask.pixels.data()));
  if (!keeps_nothing(mask)) look.hud = std::move(mask);
  const HudSettings found{
      .game = true, .broadcast = screen.hud.broadcast || !screen.hud.given, .overlay = screen.hud.overlay};
  if (finds_hud) look.live = LiveHud{{request.width, request.height}, found.text(), screen.game, look.hud};
}

}  // namespace

std::vector<std::string> Request::files() const {
  std::vector<std::string> paths{option("lut"), option("baked_lut")};
  with_mask_paths(option("hud"), [&](const std::string& path) { return paths.emplace_back(path); });
  return paths;
}

Look bake(const Request& request) {
  Look look{.lut = request.option("lut")};
  const Instance instance;
  smashpost_set_log(
      instance.get(),
      [](void* text, int level, const char* line) {
        std::string& warning = *static_cast<std::string*>(text);
        if (level <= SMASHPOST_LOG_WARNING && warning.empty()) warning = line;
      },
      &look.warning);
  for (const std::string& path : request.files()) {
    // Reading a pipe or a device might never end.
    if (file_exists(path) && !is_file(path)) throw std::runtime_error(path + ": this is not a file");
  }
  for (const auto& [name, value] : request.options) {
    instance.set(name, value);
  }
  const bool bloom = request.option("bloom") == "game";
  if (look.lut.empty() && !bloom && request.option("source").empty()) return look;
  look.finish = baked(instance, bloom ? SMASHPOST_TABLE_FINISH : SMASHPOST_TABLE_WHOLE);
  if (bloom) {
    look.scene = baked(instance, SMASHPOST_TABLE_SCENE);
    look.bright = baked(instance, SMASHPOST_TABLE_BRIGHT);
    look.glow = baked(instance, SMASHPOST_TABLE_GLOW);
  }
  if (request.width > 0 && request.height > 0) bake_hud(request, instance, look);
  return look;
}

}  // namespace smashpost::filters
