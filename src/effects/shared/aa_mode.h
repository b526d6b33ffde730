#pragma once

#include "options/option.h"

namespace smashpost {

/// `-aa`, which picks among the anti-aliasing effects.
enum class AaMode { kOff, kFxaa, kSmaa, kTaa, kSmaaT2x, kTaaFxaa };

inline Option aa_option(AaMode& mode) {
  return choice_option("aa", mode, std::array{"off", "fxaa", "smaa", "taa", "smaa-t2x", "taa+fxaa"}, "Anti-aliasing");
}

}  // namespace smashpost
