#include "effects/vignette/vignette.h"

#include "effects/sampling/sampling.h"
#include "vulkan/chain.h"

namespace smashpost::effects::vignette {

void Vignette::declare(OptionTable& table, Settings& settings) {
  auto& own = settings.of<Vignette>();
  table.add(group::kFinish,
            {number_option("vignette", own.strength, 0, 1, "Darken the edges of the picture by this amount."),
             numbers_option(
                 "vignette-size", own.clear, 0, 10, "X,Y",
                 "Set half the width and half the height of the vignette's clear area, as fractions of the picture's."),
             number_option("vignette-roundness", own.roundness, 0, 1,
                           "Set the shape of the vignette, from a rectangle at 0 to its roundest at 1."),
             number_option("vignette-feather", own.feather, 0, 10,
                           "Set the fraction of the picture over which the vignette fades in.")});
}

void Vignette::plan(Request& request) {
  if (const auto& own = request.settings.of<Vignette>(); own.strength > 0) request.add(own, "vignette");
}

Rgb Vignette::operator()(Rgb display, const Place& place) const {
  const Offset uv = centre_of(place.x, place.y) / extent(place.size);
  const auto beyond = [&](float v, float half) { return std::max(std::abs(v - 0.5F) - half + corner(), 0.0F); };
  const float outside = std::hypot(beyond(uv.x, clear[0]), beyond(uv.y, clear[1])) - corner();
  return display * (1 - strength * smoothstep(0, std::max(feather, 1e-6F), outside));
}

void Vignette::draw(vulkan::Chain& chain) const {
  chain.pass().apply("vignette:vignette", vulkan::kPos, chain.size(), strength, clear, corner(), feather);
}

}  // namespace smashpost::effects::vignette
