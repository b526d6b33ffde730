#pragma once

#include "effects/effect.h"

namespace smashpost::effects::motion_view {

/// Shows the estimated motion in place of the picture.
struct MotionView {
  static constexpr Traits kTraits{.reach = Reach::kFrame};

  enum class View { kOff, kFlow, kConfidence };
  View view = View::kOff;

  bool operator==(const MotionView&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& display, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  /// Hue is the direction (red is right), saturation the speed, and dark is low confidence.
  [[nodiscard]] Rgb shown(Rgb motion) const;
};

}  // namespace smashpost::effects::motion_view
