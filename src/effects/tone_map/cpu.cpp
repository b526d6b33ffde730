#include "color/transfer.h"
#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"
#include "cpu/program.h"
#include "effects/tone_map/tone_map.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "effects/tone_map/cpu.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::tone_map::HWY_NAMESPACE {
using namespace smashpost::HWY_NAMESPACE;

void pbr_neutral(const Program::Run& run) {
  using namespace neutral;
  const Floats one = all(1.0F);
  for (int x = 0; x < run.n; x += kLanes) {
    const Pixels light = limit(load(run.row, x), kMaxLight);
    const Floats least = hn::Min(hn::Min(light.r, light.g), hn::Min(light.b, all(2 * kFresnel)));
    const Floats offset = least - least * least * all(1 / (4 * kFresnel));
    const Floats peak = hn::Max(largest(light) - offset, all(kKnee));
    const Floats new_peak = one - all((1 - kKnee) * (1 - kKnee)) / (peak + all(1 - 2 * kKnee));
    const Floats colour = one / hn::MulAdd(all(kDesaturation), peak - new_peak, one);
    const Floats gain = new_peak / peak * colour;
    const Floats lift = new_peak * (one - colour) - offset * gain;
    store(light * gain + Pixels{lift, lift, lift}, run.row, x);
  }
}

}  // namespace smashpost::effects::tone_map::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::effects::tone_map {

HWY_EXPORT(pbr_neutral);

void ToneMap::fold(cpu::Program& program) const {
  using Run = cpu::Program::Run;
  if (mapper == ToneMapper::kNone) return;
  if (mapper == ToneMapper::kPbrNeutral)
    return program.add([](const Run& run) { HWY_DYNAMIC_DISPATCH(pbr_neutral)(run); });
  if (!is_agx()) return program.curve(*this);
  program.affine(agx::kInset);
  program.curve(agx::curve);
  if (mapper == ToneMapper::kAgxPunchy) {
    program.add([](const Run& run) { cpu::colour_kernels().affine(run.row, agx::kPunchGrey, run.n, run.spare[0]); });
    program.curve([](Rgb c) { return pow(c, agx::kPunchPower) * agx::kPunchSaturation; });
    program.add([](const Run& run) { cpu::sample_kernels().weigh_row(run.spare[0], 1, true, run.n, run.row); });
  }
  program.affine(agx::kOutset);
  program.curve([](Rgb c) { return pow(c, agx::kGamma); });
  program.add([](const Run& run) { cpu::colour_kernels().clipped_affine(run.row, agx::kToRec709, run.n, run.row); });
}

}  // namespace smashpost::effects::tone_map
#endif
