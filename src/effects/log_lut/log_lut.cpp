#include "effects/log_lut/log_lut.h"

#include "cpu/program.h"
#include "vulkan/luts.h"

namespace smashpost::effects::log_lut {
namespace {

Rgb log_encode(Rgb light) {
  return each(light,
              [](float v) { return v <= 0.0078125F ? 10.540238F * v + 0.07290553F : (std::log2(v) + 9.72F) / 17.52F; });
}

Rgb log_decode(Rgb encoded) {
  return each(encoded, [](float v) {
    return std::clamp(v <= 0.15525114F ? (v - 0.07290553F) / 10.540238F : std::exp2(v * 17.52F - 9.72F), 0.0F,
                      kMaxLight);
  });
}

}  // namespace

void LogLut::plan(Request& request) {
  const Grade& grade = request.luts.log;
  if (!grade.label.empty()) request.add(LogLut{grade.mix}, "log LUT " + grade.label);
}

Rgb LogLut::operator()(Rgb light) const { return log_decode(grade.apply(log_encode(light))); }

void LogLut::fold(cpu::Program& program) const {
  program.curve(log_encode);
  program.lut(grade);
  program.curve(log_decode);
}

void LogLut::draw(vulkan::Chain& chain) const {
  chain.pass().apply("log_lut:log_encode");
  apply_luts(chain, grade);
  chain.pass().apply("log_lut:log_decode");
}

}  // namespace smashpost::effects::log_lut
