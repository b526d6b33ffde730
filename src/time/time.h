#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>

namespace smashpost {

/// A length of time. Its unit, the flick, divides a millisecond and a frame of every usual rate exactly.
using Duration = std::chrono::duration<int64_t, std::ratio<1, 705'600'000>>;
/// A moment of the input, counted from its start as `-ss` and timelines count.
using SourceTime = std::chrono::time_point<struct SourceTimeline, Duration>;
/// A moment of the output, counted from its start as `-lut-at` counts. Only an EditList turns one into the other.
using OutputTime = std::chrono::time_point<struct OutputTimeline, Duration>;

/// This is longer than any recording, and two of them can be added without overflow.
inline constexpr Duration kForever = std::chrono::seconds(4'000'000'000);

/// The result is at most kForever either way, and is 0 for NaN.
inline Duration duration_of(double seconds) {
  const auto most = static_cast<double>(kForever.count());
  return Duration(std::isnan(seconds) ? 0 : std::llround(std::clamp(seconds * Duration::period::den, -most, most)));
}

inline double seconds_of(Duration length) { return std::chrono::duration<double>(length).count(); }
inline double seconds_of(SourceTime time) { return seconds_of(time.time_since_epoch()); }
inline double seconds_of(OutputTime time) { return seconds_of(time.time_since_epoch()); }

}  // namespace smashpost
