#pragma once

#include "effects/blooms/bloom.h"

namespace smashpost::effects::game_bloom {

/// The game's bloom. docs/colour.md gives the steps and says which are verified.
struct GameBloom {
  static constexpr Traits kTraits = kBloomTraits;
  static constexpr float kGain = 6;
  static constexpr float kGamma = 2.2F;
  /// The least divisor when a colour is scaled by its largest channel.
  static constexpr float kFloor = 0.001F;
  /// From the largest blurred level to the smallest.
  static constexpr std::array<float, 4> kWeights{0.32F, 0.10F, 0.20F, 0.25F};

  float threshold = kGameBloomThreshold;
  float strength = 1;

  bool operator==(const GameBloom&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  [[nodiscard]] Rgb bright_part(Rgb light) const;
  static Rgb glow_of(Rgb sum) { return pow(saturate(sum), kGamma); }
};

}  // namespace smashpost::effects::game_bloom
