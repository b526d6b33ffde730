#pragma once

#include "motion/settings.h"
#include "options/settings.h"

namespace smashpost {

/// `-aa`, which picks among the anti-aliasing effects. The last two are other names for kTaa, which beats what they
/// once were on every kind of footage.
enum class AaMode { kOff, kFxaa, kSmaa, kTaa, kSmaaT2x, kTaaFxaa };

inline Option aa_option(AaMode& mode) {
  return choice_option(
      "aa", mode, std::array{"off", "fxaa", "smaa", "taa", "smaa-t2x", "taa+fxaa"},
      "Choose the anti-aliasing method, which smooths jagged edges. smaa-t2x and taa+fxaa are other names for taa.");
}

inline bool is_temporal(const Settings& settings) { return settings.of<AaMode>() >= AaMode::kTaa; }

}  // namespace smashpost
