#pragma once

#include <string>

#include "media/read/video_reader.h"
#include "plan/planner.h"

namespace smashpost {

/// Returns the line that tells the user what a job's input is, and what will be done to it.
std::string plan_line(const Plan& plan, const media::VideoReader& reader, AVRational output_rate,
                      const Planner& planner, const std::string& backend);

}  // namespace smashpost
