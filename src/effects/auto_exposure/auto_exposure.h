#pragma once

#include "effects/effect.h"

namespace smashpost::effects::auto_exposure {

/// Eases the exposure towards the one that brings the log-average luminance to the key (Reinhard et al., 2002).
struct AutoExposure {
  static constexpr Traits kTraits{
      .part = Part::kScene, .reach = Reach::kPosition, .takes = Space::kLight, .measures = true};

  float key = 0.5F;
  float speed = 2;  ///< Each frame closes `1 - exp(-seconds * speed)` of the gap.

  bool operator==(const AutoExposure&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  /// The first frame gets its own exposure at once. The HUD, black bars and unusable samples are not measured.
  void measure(const Plan& plan, Frame& frame, ByType& history) const;
  Rgb operator()(Rgb light, const Place& place) const;
  [[nodiscard]] static cpu::KernelPtr kernel(const cpu::Setup& setup);
  static void draw(vulkan::Chain& chain);
};

}  // namespace smashpost::effects::auto_exposure
