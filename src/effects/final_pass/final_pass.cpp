#include "effects/final_pass/final_pass.h"

#include "cpu/program.h"
#include "effects/tone_mappers/mappers.h"
#include "vulkan/luts.h"

namespace smashpost::effects::final_pass {

void FinalPass::plan(Request& request) {
  if (request.settings.of<ToneMapper>() != ToneMapper::kGame) return;
  request.add(FinalPass{request.luts.stage.mix}, request.luts.stage.label + " > brighten",
              {.mix = request.luts.stage.mix});
}

void FinalPass::fold(cpu::Program& program) const { program.lut(grade); }

void FinalPass::draw(vulkan::Chain& chain) const { apply_luts(chain, grade); }

}  // namespace smashpost::effects::final_pass
