#pragma once

#include <optional>
#include <string>

#include "options/option.h"
#include "options/settings.h"

// Options whose values have a syntax of their own.

namespace smashpost {

/// A number, or `auto` for none.
Option automatic_option(const std::string& name, std::optional<float>& field, double min, double max,
                        const std::string& help);
Option lut_at_option(std::vector<LutCue>& field, const std::string& help);

Option hud_option(HudSettings& field, const std::string& help);

}  // namespace smashpost
