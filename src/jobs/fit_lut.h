#pragma once

#include <string>

#include "base/log.h"
#include "lut/lut.h"
#include "options/settings.h"

namespace smashpost {

/// The stage LUT, or the display LUT, between a screenshot and its edited copy. The settings give the HUD and the baked
/// LUT. It warns of an edit that is more than a change of colour.
Lut3d fit_lut_to_edit(const std::string& screenshot, const std::string& edited, const Settings& settings,
                      bool for_stage, int size, const Log& log);

}  // namespace smashpost
