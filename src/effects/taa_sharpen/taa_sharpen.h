#pragma once

#include "effects/effect.h"

namespace smashpost::effects::taa_sharpen {

/// An unsharp mask on TAA's result. It stays within its neighbours' values, so it makes no halo.
struct TaaSharpen {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kRows, .takes = Space::kLight};

  float amount = 0;

  bool operator==(const TaaSharpen&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::taa_sharpen
