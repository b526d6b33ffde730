#include "effects/taa_sharpen/taa_sharpen.h"

#include "effects/antialiasing/mode.h"
#include "vulkan/chain.h"

namespace smashpost::effects::taa_sharpen {

void TaaSharpen::declare(OptionTable& table, Settings& settings) {
  table.add(group::kAntialiasing, {number_option("taa-sharpen", settings.of<TaaSharpen>().amount, 0, 1,
                                                 "Sharpen the result of TAA by this amount.")});
}

void TaaSharpen::plan(Request& request) {
  if (const auto& own = request.settings.of<TaaSharpen>();
      own.amount > 0 && request.settings.of<AaMode>() == AaMode::kTaa)
    request.add(own, "TAA sharpen", {.rows = 1});
}

Picture TaaSharpen::operator()(const Picture& light, const Scene& /*scene*/) const {
  return drawn(light.size(), [&](int x, int y) {
    Rgb result;
    for (int c = 0; c < 3; ++c) {
      const auto at = [&](int dx, int dy) { return light.clamped(x + dx, y + dy)[c]; };
      const auto [low, high] = std::minmax({at(0, 0), at(-1, 0), at(1, 0), at(0, -1), at(0, 1)});
      result[c] =
          std::clamp(at(0, 0) + (at(0, 0) - (at(-1, 0) + at(1, 0) + at(0, -1) + at(0, 1)) / 4) * amount, low, high);
    }
    return result;
  });
}

void TaaSharpen::draw(vulkan::Chain& chain) const {
  chain.start(vulkan::Pass::from("taa_sharpen:sharpen_result", chain.texture(), vulkan::Whole{chain.size()}, amount),
              chain.size());
}

}  // namespace smashpost::effects::taa_sharpen
