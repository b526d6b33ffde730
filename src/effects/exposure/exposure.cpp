#include "effects/exposure/exposure.h"

#include "cpu/program.h"
#include "vulkan/chain.h"

namespace smashpost::effects::exposure {

void Exposure::declare(OptionTable& table, Settings& settings) {
  table.add(group::kLight,
            {automatic_option("exposure", settings.of<Exposure>().gain, 0, 1e5, "A linear factor, or auto")});
}

void Exposure::plan(Request& request) {
  const float gain = request.settings.of<Exposure>().gain.value_or(1);
  if (gain != 1) request.add(Exposure{gain}, fmt::format("exposure {}", gain));
}

void Exposure::fold(cpu::Program& program) const { program.gain(gain.value_or(1)); }

void Exposure::draw(vulkan::Chain& chain) const {
  chain.pass().apply("scale", gain.value_or(1));
  chain.pass().apply("clip", kMaxLight);
}

}  // namespace smashpost::effects::exposure
