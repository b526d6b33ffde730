#include "jobs/match_names.h"

#include <map>

#include "screen/stage/atlas.h"

namespace smashpost {

std::vector<std::string> stage_fields(const std::string& name, const Timeline& timeline) {
  std::vector<std::string> fields;
  std::map<std::string, int> counts;
  for (const Match& match : timeline.matches) {
    const std::string stage = match.stage.empty() ? "Unknown stage" : screen::stage_name_of(match.stage);
    const int count = ++counts[stage];
    fields.push_back(count > 1 && !has_field(name, kMatchField) ? fmt::format("{} ({})", stage, count) : stage);
  }
  return fields;
}

std::string title_of(int number, const Match& match) {
  return fmt::format("Match {}{}{}", number, match.stage.empty() ? "" : ": ", screen::stage_name_of(match.stage));
}

}  // namespace smashpost
