#pragma once

#include "effects/effect.h"
#include "effects/taa/model.h"

namespace smashpost::effects::taa {

/// Anti-aliasing for recordings, from a frame, its SMAA and the frames either side of it. model.h has the method.
///
/// It reads its neighbours as they came in, so it must be first in the chain.
struct Taa {
  static constexpr Traits kTraits{.part = Part::kScene, .reach = Reach::kFrame, .has_code_kernel = true};

  /// Two find the next new picture even where 30 frames a second were recorded as 60.
  int lookahead = 2;
  std::shared_ptr<const Weights> weights = fitted_weights();

  bool operator==(const Taa&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Picture operator()(const Picture& display, const Scene& scene) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  [[nodiscard]] cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::taa
