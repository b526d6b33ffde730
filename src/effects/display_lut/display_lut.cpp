#include "effects/display_lut/display_lut.h"

#include "cpu/program.h"
#include "vulkan/luts.h"

namespace smashpost::effects::display_lut {

void DisplayLut::plan(Request& request) {
  const Grade& grade = request.luts.display;
  if (!grade.label.empty()) request.add(DisplayLut{grade.mix}, "display LUT " + grade.label, {.mix = grade.mix});
}

void DisplayLut::fold(cpu::Program& program) const { program.lut(grade); }

void DisplayLut::draw(vulkan::Chain& chain) const { apply_luts(chain, grade); }

}  // namespace smashpost::effects::display_lut
