#pragma once

#include "color/transfer.h"
#include "effects/blooms/bloom.h"

namespace smashpost::effects::glow {

/// Dagon's glow: a Gaussian blur of the bright part of a reduced picture.
struct Glow {
  static constexpr Traits kTraits = kBloomTraits;

  float threshold = 0.8F;
  float strength = 0.2F;
  float scale = 0.33F;        ///< Of the picture that is blurred.
  float radius = 5;           ///< In that picture's pixels.
  float relative_radius = 0;  ///< Of the frame's height. Above 0, it takes the place of `radius`.
  float knee = 0;
  float ceiling = kMaxLight;

  bool operator==(const Glow&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] Rgb bright_part(Rgb light) const;
  [[nodiscard]] float soft_knee() const { return knee + 1e-5F; }
  [[nodiscard]] Size reduced(Size size) const;
  [[nodiscard]] float sigma() const { return std::max(radius, 0.1F); }
};

}  // namespace smashpost::effects::glow
