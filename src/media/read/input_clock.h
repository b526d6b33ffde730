#pragma once

#include <string>

#include "media/read/demuxer.h"
#include "media/read/frame_clock.h"
#include "media/read/reader_setup.h"

namespace smashpost::media {

/// Returns the clock for an input's video, from what it declares and from its first timestamps.
FrameClock clock_for(const std::string& path, const Demuxer& input, const ReaderSetup& setup);

}  // namespace smashpost::media
