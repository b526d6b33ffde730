#pragma once

#include <vector>

#include "base/log.h"
#include "config/table.h"
#include "lut/lut.h"

namespace smashpost {

/// A UsageError that names the first of these options whose result depends on more than a pixel's colour.
void require_only_colour(const std::vector<Assignment>& assignments, const Log& log);

/// The display LUT that does to a capture what the settings do.
Lut3d bake_display_lut(const Settings& settings, int size, const Log& log);
/// The stage LUT that does the same.
Lut3d bake_stage_lut(const Settings& settings, int size, const Log& log);

}  // namespace smashpost
