#pragma once

#include "base/error.h"
#include "options/migration.h"
#include "options/settings.h"

namespace smashpost {

/// The value of `-aa`, which picks among the anti-aliasing effects.
enum class AaMode { kOff, kFxaa, kSmaa, kTaa };

inline Option aa_option(AaMode& mode) {
  Option option = choice_option("aa", mode, std::array{"off", "fxaa", "smaa", "taa"},
                                "Choose the anti-aliasing method, which smooths jagged edges.");
  option.set = [choose = option.set](const std::string& text) {
    if (migrated_value("aa", text) != text) throw UsageError("-aa {}: there is no such method; use taa", text);
    choose(text);
  };
  return option;
}

}  // namespace smashpost
