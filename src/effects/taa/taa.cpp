#include "effects/taa/taa.h"

#include "effects/shared/aa_mode.h"

namespace smashpost {

void Taa::declare(OptionTable& table, Settings& settings) {
  table.add(group::kAntialiasing,
            {aa_option(settings.of<AaMode>()), number_option("taa-sharpen", settings.of<Taa>().sharpen, 0, 1,
                                                             "Sharpens TAA's result, and not its history")});
}

void Taa::plan(Request& request) {
  const AaMode mode = request.settings.of<AaMode>();
  if (mode != AaMode::kTaa && mode != AaMode::kTaaFxaa) return;
  const Size from = request.size();
  const Size to = request.plan.output.size;
  const bool grows = to != from && to.width >= from.width && to.height >= from.height;
  request.add(Taa{request.settings.of<Taa>().sharpen, grows ? to : from},
              grows ? fmt::format("TAA upscale to {}x{}", to.width, to.height) : "TAA");
}

void TwoFrameResolve::plan(Request& request) {
  if (request.settings.of<AaMode>() == AaMode::kSmaaT2x) request.add(TwoFrameResolve{}, "T2x resolve");
}

}  // namespace smashpost
