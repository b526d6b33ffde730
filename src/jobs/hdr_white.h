#pragma once

#include <optional>
#include <string>

#include "media/read/video_reader.h"

namespace smashpost {

/// Returns the level of white, in nits, where an input is HDR that holds only an SDR picture. `reader` has the input
/// open, and `first` is a frame from it. Frames from all over a file count, so that every trim of it gets one answer.
std::optional<float> find_sdr_white(const std::string& input, const media::VideoReader& reader, const AVFrame& first);

}  // namespace smashpost
