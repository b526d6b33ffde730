#pragma once

#include <string>
#include <vector>

#include "media/av.h"

namespace smashpost::media {

/// The indices of the streams that the values of `-map` pick, in their order and as often as they are picked. A value
/// that picks nothing, and does not end in `?`, is a UsageError.
std::vector<int> mapped_streams(AVFormatContext& input, const std::vector<std::string>& maps, const std::string& name);

}  // namespace smashpost::media
