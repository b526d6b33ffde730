#pragma once

#include "effects/effect.h"

namespace smashpost {

/// Temporal anti-aliasing and upscaling, after Karis, "High Quality Temporal Supersampling" (2014).
struct Taa {
  static constexpr Traits kTraits{
      .part = Part::kScene, .reach = Reach::kFrame, .takes = Space::kLight, .needs_motion = true, .needs_vulkan = true};

  float sharpen = 0;
  Size size;  ///< Of its result: the input's, or larger.

  /// With `-aa` itself.
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  [[nodiscard]] Size output_size(Size /*input*/) const { return size; }
  void draw(vulkan::Chain& chain) const;
};

/// SMAA T2x's second half: the mean of this frame and the one before it.
struct TwoFrameResolve {
  static constexpr Traits kTraits{
      .reach = Reach::kFrame, .takes = Space::kLight, .needs_motion = true, .needs_vulkan = true};

  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  static void draw(vulkan::Chain& chain);
};

}  // namespace smashpost
