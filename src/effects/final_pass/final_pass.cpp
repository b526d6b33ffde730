#include "effects/final_pass/final_pass.h"

#include "cpu/program.h"
#include "effects/tone_map/tone_map.h"
#include "effects/undo/undo.h"
#include "plan/lut_slots.h"
#include "vulkan/luts.h"

namespace smashpost {

void FinalPass::plan(Request& request) {
  if (request.settings.of<ToneMap>().mapper != ToneMapper::kGame) return;
  const auto& luts = request.files.of<LutSlots>();
  std::vector<Step>& steps = request.plan.steps;
  // With nothing between them and no other LUT, the undo and the final pass cancel.
  if (!luts.has_stage_lut() && !steps.empty() && effect_in<Undo>(steps.back()) != nullptr) return steps.pop_back();
  const LutSlots::Grade grade = luts.stage(request.time, request.plan.source == Source::kGameplay);
  request.add(FinalPass{grade.mix}, grade.label + " > brighten");
}

void FinalPass::fold(cpu::Program& program) const { program.lut(grade); }

void FinalPass::draw(vulkan::Chain& chain) const { apply_luts(chain, grade); }

}  // namespace smashpost
