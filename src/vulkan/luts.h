#pragma once

#include "lut/mix.h"
#include "vulkan/chain.h"

namespace smashpost::vulkan {

/// Adds the look-ups to the chain's pending pass.
void apply_luts(Chain& chain, const LutMix& mix);

}  // namespace smashpost::vulkan
