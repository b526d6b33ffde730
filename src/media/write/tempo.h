#pragma once

#include <string>

namespace smashpost::media {

/// Returns filters that play sound of this rate `speed` times as fast, with its pitch kept and each moment at its right
/// time. Each ends with a comma, and there are none for a speed of 1.
std::string tempo_filters(double speed, int sample_rate);

}  // namespace smashpost::media
