#pragma once

#include "effects/effect.h"

namespace smashpost::effects::resize {

/// Changes the size: the mean of the light along an axis that shrinks, and Lanczos along one that grows.
struct Resize {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kRows, .takes = Space::kLight};

  Size size;  ///< Of its result.

  bool operator==(const Resize&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::resize
