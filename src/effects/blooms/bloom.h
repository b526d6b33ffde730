#pragma once

#include <optional>

#include "effects/effect.h"

// What the three blooms share.

namespace smashpost {

inline constexpr float kGameBloomThreshold = 0.4625F;
inline constexpr Traits kBloomTraits{.part = Part::kBloom, .reach = Reach::kFrame, .takes = Space::kLight};

struct BloomSettings {
  enum class Mode { kAuto, kOff, kGame, kPyramid, kGlow };
  Mode mode = Mode::kAuto;
  std::optional<float> strength;  ///< Unset takes the mode's own.
  std::optional<float> threshold;

  std::vector<Option> options();
};

/// The settings, if they ask for that bloom.
const BloomSettings* bloom_asked(const Request& request, BloomSettings::Mode mode);

/// The part of a colour whose luminance lies above `threshold`.
inline Rgb above_threshold(Rgb c, float threshold) {
  return c * (std::max(luma(c) - threshold, 0.0F) / std::max(luma(c), 1e-6F));
}
/// The picture with the HUD black, for a bloom to start from.
Picture without_hud(const Picture& picture, const Frame& frame);
/// Adds `light`, stretched over the picture.
Picture with_light(const Picture& picture, const Picture& light, float strength);

}  // namespace smashpost
