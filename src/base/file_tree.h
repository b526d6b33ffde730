#pragma once

#include <string>
#include <vector>

namespace smashpost {

/// Every file in a folder and in those below it, in order of name. Hidden ones and links to folders are left out, and
/// so is a folder below it that holds something named `mark`.
std::vector<std::string> files_under(const std::string& folder, const std::string& mark = "");

}  // namespace smashpost
