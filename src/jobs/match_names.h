#pragma once

#include <string>
#include <vector>

#include "screen/timeline.h"

namespace smashpost {

// In an output's name, these stand for a match's number and for its stage. Either gives each match a file of its own.
inline constexpr std::string_view kMatchField = "{match}";
inline constexpr std::string_view kStageField = "{stage}";

inline bool has_field(const std::string& name, std::string_view field) { return name.find(field) != std::string::npos; }
inline bool is_by_match(const std::string& name) {
  return has_field(name, kMatchField) || has_field(name, kStageField);
}

/// Returns what `{stage}` stands for in `name`, for each match. Without `{match}`, a stage that comes again is
/// numbered.
std::vector<std::string> stage_fields(const std::string& name, const Timeline& timeline);
/// Returns a title such as `Match 2: Smashville`.
std::string title_of(int number, const Match& match);

}  // namespace smashpost
