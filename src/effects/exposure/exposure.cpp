#include "effects/exposure/exposure.h"

#include "cpu/program.h"
#include "effects/exposures/settings.h"
#include "vulkan/chain.h"

namespace smashpost::effects::exposure {

void Exposure::plan(Request& request) {
  const float gain = request.settings.of<ExposureSettings>().gain.value_or(1);
  if (gain != 1) request.add(Exposure{gain}, fmt::format("exposure {}", gain));
}

void Exposure::fold(cpu::Program& program) const { program.gain(gain); }

void Exposure::draw(vulkan::Chain& chain) const {
  chain.pass().apply("scale", gain);
  chain.pass().apply("clip", kMaxLight);
}

}  // namespace smashpost::effects::exposure
