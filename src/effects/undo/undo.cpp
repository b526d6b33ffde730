#include "effects/undo/undo.h"

#include "cpu/program.h"
#include "vulkan/luts.h"

namespace smashpost::effects::undo {

void Undo::plan(Request& request) {
  if (request.plan.source == Source::kGameplay)
    request.add(Undo{request.luts.baked}, "undo " + request.luts.baked.name);
}

void Undo::fold(cpu::Program& program) const {
  if (!baked.inverse) return program.curve(*this);
  program.clip(kWhite);
  program.lut({{{baked.inverse}}});
}

void Undo::draw(vulkan::Chain& chain) const {
  chain.pass().apply("clip", vulkan::Constant{kWhite});
  baked.inverse ? apply_luts(chain, {{{baked.inverse}}}) : chain.pass().apply("undo:ungrade_default");
}

}  // namespace smashpost::effects::undo
