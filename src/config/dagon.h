#pragma once

#include <string>
#include <vector>

#include "config/conf_syntax.h"

namespace smashpost {

/// Every render.conf key that has a meaning here.
std::vector<std::string> dagon_keys();

/// Whether the key sets up Dagon's renderer, which a finished frame is past.
bool is_renderer_key(const std::string& key);

/// The same settings under smashpost's option names, each with the line that it came from. Every key must be one of
/// dagon_keys(). A bad switch is an Error that gives its line.
std::vector<ConfEntry> from_dagon(const std::vector<ConfEntry>& entries);

}  // namespace smashpost
