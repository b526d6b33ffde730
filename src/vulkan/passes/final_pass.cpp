#include "vulkan/passes/passes.h"

namespace smashpost::vulkan {

void run(Chain& chain, const stage::Linearise& /*stage*/) { chain.pass().apply("srgb_decode"); }

void run(Chain& chain, const stage::Undo& /*stage*/) {
  chain.pass().apply("saturate");
  chain.pass().apply("final_pass:unbrighten");
  chain.pass().apply("final_pass:ungrade_default");
  chain.pass().apply("final_pass:from_lut_input");
}

void run(Chain& chain, const stage::FinalPass& stage) {
  chain.pass().apply("final_pass:to_lut_input");
  apply_luts(chain, stage.grade);
  chain.pass().apply("final_pass:brighten");
}

void run(Chain& chain, const stage::Encode& stage) {
  if (stage.clip) chain.pass().apply("saturate");
  chain.pass().apply("srgb_encode");
}

}  // namespace smashpost::vulkan
