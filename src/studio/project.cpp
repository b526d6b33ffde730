#include "studio/project.h"

#include <algorithm>

#include "config/config.h"
#include "config/table.h"

namespace smashpost::studio {

std::vector<Assignment> Project::assignments(int lut_index) const {
  std::vector<Assignment> given;
  if (lut_index != kNone) given.push_back({luts[lut_index].option, luts[lut_index].path});
  for (const auto& [name, values] : options) {
    for (const std::string& value : values) given.push_back({name, value});
  }
  if (!timeline_file.empty()) given.push_back({"timeline", timeline_file});
  return given;
}

Settings Project::settings(int lut_index) const { return resolve_settings(assignments(lut_index), Log()); }

void Project::set_option(const std::string& name, const std::vector<std::string>& values) {
  Settings trial;
  const OptionTable table = processing_options(trial);
  const Option& option = table.at(name);
  const std::vector<std::string> by_default = option.get();
  for (const std::string& value : values) option.set(value);
  if (option.get() == by_default) {
    options.erase(name);
  } else {
    options[name] = values;
  }
  options_unsaved = !options.empty();
}

int Project::add_lut(const std::string& path) {
  const auto index = std::ranges::find(luts, path, &LutFile::path) - luts.begin();
  if (index == std::ssize(luts)) luts.push_back({path});
  return static_cast<int>(index);
}

void Project::choose_input(int index) {
  if (std::exchange(input, index) == index) return;
  timeline.reset();
  timeline_file.clear();
  timeline_unsaved = false;
  range_start = range_end = -1;
}

}  // namespace smashpost::studio
