#pragma once

#include <string>
#include <vector>

namespace smashpost::media {

/// Returns the files that a graph names, such as the LUT in `lut3d=look.cube`.
std::vector<std::string> files_in_graph(const std::string& filters);

}  // namespace smashpost::media
