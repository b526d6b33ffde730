#pragma once

#include "effects/effect.h"

// SMAA 1x, from the paper by Jimenez, Echevarria, Sousa and Gutierrez (2012). It finds edges on 8-bit RGB, and blends
// them in linear light. The SMAA effect is this and nothing more, and TAA takes it as one of its inputs.

namespace smashpost::smaa_method {

Picture reference(const Picture& display);
cpu::KernelPtr kernel(const cpu::Setup& setup);
cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup);
void draw(vulkan::Chain& chain);

}  // namespace smashpost::smaa_method
