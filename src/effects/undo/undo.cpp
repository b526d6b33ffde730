#include "effects/undo/undo.h"

#include "cpu/program.h"
#include "plan/lut_slots.h"
#include "vulkan/luts.h"

namespace smashpost {

void Undo::load(const Settings& settings, ByType& files, const Log& log) {
  files.of<LutSlots>() = LutSlots(settings.of<LutSettings>(), log);
}

void Undo::plan(Request& request) {
  const auto& luts = request.files.of<LutSlots>();
  request.plan.period = luts.steady_around(request.time);
  if (request.plan.source == Source::kGameplay) {
    request.add(Undo{luts.baked()}, "undo " + luts.baked().name);
  } else if (!request.settings.of<LutSettings>().baked.empty()) {
    request.log.warn("-baked-lut has no effect: only a gameplay source has a LUT in it");
  }
}

void Undo::fold(cpu::Program& program) const {
  if (!baked.inverse) return program.curve(*this);
  program.clip(kWhite);
  program.lut({{{baked.inverse}}});
}

void Undo::draw(vulkan::Chain& chain) const {
  chain.pass().apply("clip", kWhite);
  baked.inverse ? apply_luts(chain, {{{baked.inverse}}}) : chain.pass().apply("undo:ungrade_default");
}

}  // namespace smashpost
