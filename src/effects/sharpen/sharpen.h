#pragma once

#include "effects/effect.h"

namespace smashpost::effects::sharpen {

/// After AMD's Contrast Adaptive Sharpening (Lottes, 2019): the less room the neighbours leave to black and white, the
/// less it sharpens.
struct Sharpen {
  static constexpr Traits kTraits{.reach = Reach::kRows};

  float strength = 0;

  bool operator==(const Sharpen&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& display, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  /// Of each neighbour, where there is all the room. The published filter still sharpens at 0, so it is faded in over
  /// the first quarter.
  [[nodiscard]] float weight() const { return -saturate(strength * 4) / std::lerp(8.0F, 5.0F, strength); }
};

}  // namespace smashpost::effects::sharpen
