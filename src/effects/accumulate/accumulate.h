#pragma once

#include "effects/effect.h"

namespace smashpost::effects::accumulate {

/// TAA and temporal upscaling for an engine's frames, which have jitter or vectors. It piles samples up in a history,
/// after Karis, "High Quality Temporal Supersampling" (2014).
struct Accumulate {
  static constexpr Traits kTraits{
      .part = Part::kScene, .reach = Reach::kFrame, .takes = Space::kLight, .measures = true};

  Size size;  ///< Of its result: the input's, or larger.

  bool operator==(const Accumulate&) const = default;
  static void declare(OptionTable& /*table*/, Settings& /*settings*/) {}
  static void plan(Request& request);

  static void measure(const Plan& plan, Frame& frame, ByType& history);
  Picture operator()(const Picture& light, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::accumulate
