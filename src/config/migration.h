#pragma once

#include <vector>

#include "config/conf_syntax.h"

namespace smashpost {

/// A config file's `version`. One that has none is in format 1.
inline constexpr int kConfigVersion = 2;

/// Returns a file's entries as today's format means them, without the version. A later format is an Error.
std::vector<ConfEntry> in_current_format(std::vector<ConfEntry> entries);

}  // namespace smashpost
