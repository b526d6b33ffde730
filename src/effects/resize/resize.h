#pragma once

#include "effects/effect.h"

namespace smashpost::effects::resize {

/// Changes the size: the mean of the light along an axis that shrinks, and Lanczos along one that grows.
struct Resize {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kRows, .takes = Space::kLight};

  Size size;  ///< Of its result.

  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  [[nodiscard]] Size output_size(Size /*input*/) const { return size; }
  [[nodiscard]] int rows(Size input) const;
  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::resize
