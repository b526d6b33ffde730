#include "effects/sharpen/sharpen.h"

#include "vulkan/chain.h"

namespace smashpost::effects::sharpen {

void Sharpen::declare(OptionTable& table, Settings& settings) {
  table.add(group::kFinish, {number_option("sharpen", settings.of<Sharpen>().strength, 0, 1,
                                           "Apply this much contrast-adaptive sharpening.")});
}

void Sharpen::plan(Request& request) {
  if (const auto& own = request.settings.of<Sharpen>(); own.strength > 0) request.add(own, "sharpen", {.rows = 1});
}

Picture Sharpen::operator()(const Picture& display, const Scene& /*scene*/) const {
  return drawn(display.size(), [&](int x, int y) {
    Rgb result;
    for (int c = 0; c < 3; ++c) {
      const auto at = [&](int dx, int dy) { return display.clamped(x + dx, y + dy)[c]; };
      const auto [cross_low, cross_high] = std::minmax({at(0, 0), at(-1, 0), at(1, 0), at(0, -1), at(0, 1)});
      const auto [low, high] = std::minmax({cross_low, cross_high, at(-1, -1), at(1, -1), at(-1, 1), at(1, 1)});
      const float room =
          saturate(std::min(low + cross_low, 2 - high - cross_high) / std::max(high + cross_high, 1e-6F));
      const float each = std::sqrt(room) * weight();
      const float around = at(-1, 0) + at(1, 0) + at(0, -1) + at(0, 1);
      result[c] = std::clamp((at(0, 0) + around * each) / (1 + 4 * each), 0.0F, std::max(high, 1.0F));
    }
    return result;
  });
}

void Sharpen::draw(vulkan::Chain& chain) const {
  chain.start(vulkan::Pass::from("sharpen:sharpen", chain.texture(), vulkan::Whole{chain.size()}, weight()),
              chain.size());
}

}  // namespace smashpost::effects::sharpen
