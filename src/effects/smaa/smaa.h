#pragma once

#include "effects/effect.h"

namespace smashpost::effects::smaa {

/// SMAA 1x, from the paper by Jimenez, Echevarria, Sousa and Gutierrez (2012). Edges are found on 8-bit RGB, and
/// blended in linear light.
struct Smaa {
  static constexpr Traits kTraits{.reach = Reach::kFrame};

  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Picture operator()(const Picture& display, const Scene& scene) const;
  [[nodiscard]] static cpu::KernelPtr kernel(const cpu::Setup& setup);
  [[nodiscard]] static cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup);
  static void draw(vulkan::Chain& chain);
};

}  // namespace smashpost::effects::smaa
