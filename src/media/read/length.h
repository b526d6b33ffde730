#pragma once

#include <stop_token>
#include <string>

#include "media/options.h"

namespace smashpost::media {

/// Returns how long a file lasts, in microseconds. One that does not say, as when it was written to a pipe, is read to
/// its end.
int64_t length_of(const std::string& path, const InputOptions& options, const std::stop_token& stop);

}  // namespace smashpost::media
