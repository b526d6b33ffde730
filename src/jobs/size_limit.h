#pragma once

#include "jobs/transcode.h"

namespace smashpost {

/// transcode() for `-max-bytes`. It tries the usual quality first, and then bit rates, until the file fits and is not
/// much smaller than it may be. An encoder that takes no bit rate gets fewer frames and pixels instead.
int64_t transcode_to_fit(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log);

}  // namespace smashpost
