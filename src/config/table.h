#pragma once

#include <string>
#include <vector>

#include "base/log.h"
#include "options/option.h"
#include "options/settings.h"

namespace smashpost {

/// The one table of processing options, bound to `settings`, which must outlive it.
OptionTable processing_options(Settings& settings);

/// Every file that `settings` name.
std::vector<std::string> files_named_by(Settings settings);

}  // namespace smashpost
