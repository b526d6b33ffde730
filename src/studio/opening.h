#pragma once

#include "studio/session.h"

namespace smashpost::studio {

/// Takes recordings, screenshots, LUTs, folders, config files and timelines, in any order. A bad file gives its
/// message, and the others are still opened.
void open_files(Session& session, const std::vector<std::string>& paths);
/// The folder of the LUTs that come with smashpost, or an empty string if it is not found.
std::string sample_luts_folder();

}  // namespace smashpost::studio
