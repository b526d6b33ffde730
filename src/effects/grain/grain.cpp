#include "effects/grain/grain.h"

#include "effects/sampling/sampling.h"
#include "vulkan/chain.h"

namespace smashpost::effects::grain {

void Grain::declare(OptionTable& table, Settings& settings) {
  auto& own = settings.of<Grain>();
  table.add(group::kFinish,
            {number_option("grain", own.strength, 0, 1, "Add this much film grain."),
             flag_option("grain-colour", own.coloured, "Give each colour channel its own grain."),
             integer_option("grain-seed", own.seed, 0, 1000000000,
                            "Choose the pattern of the grain. The same seed always gives the same grain.")});
}

void Grain::plan(Request& request) {
  if (const auto& own = request.settings.of<Grain>(); own.strength > 0) request.add(own, "grain");
}

float Grain::noise(uint32_t place) {
  const auto bits = pcg3d(place, 0, 0);
  return unit_fraction(bits[0]) - unit_fraction(bits[1]);
}

std::array<uint32_t, 3> Grain::starts(int y, uint32_t frame) const {
  const auto bits = pcg3d(y, frame, seed);
  return {bits[0] % kStarts, bits[coloured ? 1 : 0] % kStarts, bits[coloured ? 2 : 0] % kStarts};
}

Rgb Grain::operator()(Rgb display, const Place& place) const {
  const float level = saturate(luma(display));
  const float amount = strength / 2 * std::sqrt(level * (1 - level));
  const auto row = starts(place.y, place.frame.seed);
  for (int c = 0; c < 3; ++c) display[c] = std::max(display[c] + noise(row[c] + place.x) * amount, 0.0F);
  return display;
}

void Grain::draw(vulkan::Chain& chain) const {
  using vulkan::Count;
  chain.pass().apply("grain:grain", vulkan::kPos, strength, coloured, Count{seed}, chain.frame_seed(),
                     static_cast<int>(kStarts));
}

}  // namespace smashpost::effects::grain
