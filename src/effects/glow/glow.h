#pragma once

#include "effects/shared/bloom.h"

namespace smashpost {

/// Dagon's glow: a Gaussian blur of the bright part of a reduced picture.
struct Glow {
  static constexpr Traits kTraits = kBloomTraits;

  float threshold = 0.8F;
  float strength = 0.2F;
  float scale = 0.33F;  ///< Of the picture that is blurred.
  float radius = 5;     ///< In that picture's pixels.

  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] Size reduced(Size size) const;
  [[nodiscard]] float sigma() const { return std::max(radius, 0.1F); }
};

}  // namespace smashpost
