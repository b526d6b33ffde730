#pragma once

#include "effects/blooms/bloom.h"

namespace smashpost::effects::pyramid_bloom {

/// The bloom of Jimenez, "Next Generation Post Processing in Call of Duty: Advanced Warfare" (2014).
struct PyramidBloom {
  static constexpr Traits kTraits = kBloomTraits;

  float threshold = kGameBloomThreshold;
  float strength = 0.3F;
  bool karis = true;  ///< Weigh the first level's taps down by their brightness, so that one pixel cannot take over.

  bool operator==(const PyramidBloom&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  /// From the largest. The smallest has about eight rows, so the glow is as wide at any resolution.
  static std::vector<Size> level_sizes(Size picture);
};

}  // namespace smashpost::effects::pyramid_bloom
