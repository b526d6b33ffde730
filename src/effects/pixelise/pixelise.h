#pragma once

#include "effects/effect.h"

namespace smashpost::effects::pixelise {

/// Fills each square block with its mean. A block that runs off the picture counts the edge's pixels again.
struct Pixelise {
  static constexpr Traits kTraits{.reach = Reach::kFrame, .has_code_kernel = true};

  int side = 1;  ///< Pixels.

  bool operator==(const Pixelise&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& display, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  [[nodiscard]] cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::pixelise
