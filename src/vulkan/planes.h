#pragma once

#include "vulkan/chain.h"
#include "vulkan/transfer.h"

// libplacebo's renderer is not used for this. It always interpolates chroma, so an untouched pixel and the HUD would
// not get their own codes back. Its dither is also one that the CPU could not match.

namespace smashpost::vulkan {

/// A pass that reads a frame of the plan's input as RGB.
Pass read_input(const Plan& plan, const Transfer::Planes& input);
/// Restores the HUD and alpha from `input`, and draws the planes of `output`.
void write_output(Chain& chain, const Transfer::Planes& input, const Transfer::Planes& output);

}  // namespace smashpost::vulkan
