#include "effects/effect.h"

#include "cpu/program.h"

namespace smashpost {

void fold_reference(cpu::Program& program, std::function<Rgb(Rgb)> reference) {
  program.each_pixel(std::move(reference));
}

}  // namespace smashpost
