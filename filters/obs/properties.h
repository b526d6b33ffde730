#pragma once

#include <obs.h>

#include "obs/look.h"

// The filter's settings. Most are the library's options, under the same names with `_` for `-`.

namespace smashpost::filters {

void set_defaults(obs_data_t* settings);
/// `status` is shown first, unless it is empty.
obs_properties_t* make_properties(const std::string& status);
/// With no size.
Request request_from(obs_data_t* settings);
/// Seconds.
double fade_from(obs_data_t* settings);

}  // namespace smashpost::filters
