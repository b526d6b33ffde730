#pragma once

#include "vulkan/chain.h"

namespace smashpost::vulkan {

/// By the mean of the covered area along an axis that shrinks, and by Lanczos along one that grows.
pl_tex resized(Chain& chain, pl_tex picture, Size size);

}  // namespace smashpost::vulkan
