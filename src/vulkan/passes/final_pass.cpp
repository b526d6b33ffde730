#include "vulkan/passes/passes.h"

// Where one stage ends with a power and the next starts with one, the two are drawn as one power, or none.

namespace smashpost::vulkan {

void run(Chain& chain, const stage::Linearise& /*stage*/) { chain.pass().apply("srgb_decode"); }

void run(Chain& chain, const stage::Undo& stage) {
  Pass& pass = chain.pass();
  pass.apply(pass.retract("srgb_decode") ? "final_pass:display_to_graded" : "final_pass:unbrighten");
  pass.apply("write:clip", 1 / kBrightenGain);
  if (stage.baked.inverse) {
    apply_luts(chain, {{{stage.baked.inverse}}});
  } else {
    pass.apply("final_pass:ungrade_default");
  }
  pass.apply("final_pass:from_lut_input");
}

void run(Chain& chain, const stage::FinalPass& stage) {
  if (!chain.pass().retract("from_lut_input")) chain.pass().apply("final_pass:to_lut_input");
  apply_luts(chain, stage.grade);
  chain.pass().apply("final_pass:brighten");
}

void run(Chain& chain, const stage::Encode& stage) {
  Pass& pass = chain.pass();
  pass.apply(pass.retract("brighten") ? "final_pass:graded_to_display" : "srgb_encode");
  if (stage.clip) pass.apply("saturate");
}

}  // namespace smashpost::vulkan
