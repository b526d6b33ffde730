#pragma once

#include "vulkan/chain.h"

// The same as in bloom.h, on the chain's picture.

namespace smashpost::vulkan {

pl_tex without_hud(Chain& chain);
void add_light(Chain& chain, pl_tex light, float strength);

}  // namespace smashpost::vulkan
