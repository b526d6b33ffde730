#pragma once

#include "jobs/recipe.h"
#include "media/write/writer.h"

namespace smashpost {

/// The last guard against a silent loss. It compares each track as the input declares it, as it was read and as it was
/// written, and warns with both figures of any difference that the options do not explain. Frames that the encoder has
/// lost are an Error. `read_whole` is false for a job that skipped some of the video, as one that resumes does.
void audit(const media::VideoReader& reader, const std::vector<media::TrackCount>& tracks, const Recipe& recipe,
           bool read_whole, const Log& log);

}  // namespace smashpost
