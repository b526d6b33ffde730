#pragma once

#include "effects/effect.h"

namespace smashpost::effects::convert {

/// From one Space to another. It is in no list: the planner puts it between steps that differ.
struct Convert {
  static constexpr Traits kTraits{.reach = Reach::kColour};

  Space from = Space::kDisplay;
  Space to = Space::kLight;
  bool clips = false;  ///< At 1.

  bool operator==(const Convert&) const = default;
  Rgb operator()(Rgb colour) const;
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

}  // namespace smashpost::effects::convert
