#pragma once

#include "options/option.h"
#include "options/settings.h"

namespace smashpost {

/// The rows of the processing table for the post chain's effects, in the order they run.
void add_effect_options(OptionTable& table, Settings& settings);

}  // namespace smashpost
