#pragma once

#include "screen/match_rules.h"

namespace smashpost::screen {

/// Says whether two sights of the HUD look as if they were of different matches. One frame can mislead.
bool seem_different_matches(const ScreenSample& before, const ScreenSample& after);

/// Returns the index of each sample at which another match starts, in play that no other screen parts.
std::vector<int> restarts_in(std::span<const ScreenSample> samples);

}  // namespace smashpost::screen
