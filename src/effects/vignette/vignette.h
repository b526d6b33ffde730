#pragma once

#include "effects/effect.h"

namespace smashpost::effects::vignette {

/// Darkens with the distance from a rounded rectangle.
struct Vignette {
  static constexpr Traits kTraits{.reach = Reach::kPosition, .has_code_kernel = true};

  float strength = 0;                      ///< 0 is off, and 1 is black at the edges.
  std::array<float, 2> clear{0.5F, 0.3F};  ///< Half the rectangle's sides, as shares of the picture's.
  float roundness = 1;
  float feather = 0.4F;  ///< The share of the picture over which it darkens.

  bool operator==(const Vignette&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Rgb operator()(Rgb display, const Place& place) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  [[nodiscard]] cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] float corner() const { return std::min(clear[0], clear[1]) * roundness; }
};

}  // namespace smashpost::effects::vignette
