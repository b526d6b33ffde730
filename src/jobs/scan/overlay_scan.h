#pragma once

#include <string>

#include "media/read/video_reader.h"

namespace smashpost {

/// Finds the HUD from stretches spread over an input. When unsure, it warns and returns an empty mask.
Mask scan_for_hud(const std::string& path, media::ReaderSetup setup, const Log& log);

}  // namespace smashpost
