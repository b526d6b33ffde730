#pragma once

#include "effects/effect.h"

namespace smashpost::effects::upscale {

/// Enlarges with a fitted network. That doubles the size of luma, as doubling.h describes, and Lanczos then takes luma
/// and the colour differences to the size that is wanted.
struct Upscale {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kFrame, .takes_excess = true};

  bool enabled = false;
  Size size;  ///< Of its result.

  bool operator==(const Upscale&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& display, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::upscale
