#include "config/config.h"

#include <map>
#include <set>

#include "base/file.h"
#include "base/limits.h"
#include "base/path.h"
#include "base/text.h"
#include "config/dagon.h"
#include "config/migration.h"
#include "config/table.h"
#include "lut/load.h"
#include "options/migration.h"

namespace smashpost {
namespace {

/// Each key of the encoding, and the option that it stands for.
const std::map<std::string, std::string>& encoding_keys() {
  static const std::map<std::string, std::string> kKeys{{"vcodec", "c:v"},    {"acodec", "c:a"},      {"crf", "crf"},
                                                        {"preset", "preset"}, {"pix_fmt", "pix_fmt"}, {"tags", "tags"}};
  return kKeys;
}

/// It is empty for any other key.
std::string encoding_option(const std::string& key) {
  return encoding_keys().contains(key) ? encoding_keys().at(key) : "";
}

/// Every entry under an option's name. smashpost's own keys come last, so they override Dagon's.
std::vector<ConfEntry> as_options(std::vector<ConfEntry> entries, const OptionTable& table, const Log& log) {
  constexpr int kMostWarnings = 20;

  std::map<std::string, std::string> dagon;  // By their lower case.
  std::vector<std::string> known = table.names();
  for (const std::string& key : dagon_keys()) known.push_back(dagon[lower_case(key)] = key);
  for (const auto& [key, name] : encoding_keys()) known.push_back(key);
  std::vector<ConfEntry> theirs;
  std::vector<ConfEntry> ours;
  std::set<std::string> renderer;
  int unknown = 0;
  for (ConfEntry& entry : entries) {
    const std::string key = lower_case(entry.key);
    if (dagon.contains(key)) {
      theirs.push_back({dagon[key], std::move(entry.value), entry.line});
    } else if (key == "config") {
      throw Error("line {}: one config file cannot name another", entry.line);
    } else if (const Option* option = table.find(key)) {
      ours.push_back({option->name, migrated_value(option->name, entry.value), entry.line});
    } else if (!encoding_option(key).empty()) {
      ours.push_back({key, std::move(entry.value), entry.line});
    } else if (key == "ss.sampleratio") {
      log.info(
          "ss.sampleRatio is ignored, since it sets the size that Dagon renders at; use -size to reduce such frames");
    } else if (is_renderer_key(key)) {
      renderer.insert(key.substr(0, key.find('.')) + ".*");
    } else if (key.find('.') == std::string::npos && is_slip_of(key, nearest_word(key, known))) {
      // Dagon's keys all have a dot, and it passes over those that it does not know.
      throw Error("line {}: unknown key {}; did you mean {}?", entry.line, excerpt(entry.key),
                  nearest_word(key, known));
    } else if (++unknown <= kMostWarnings) {
      log.warn("line {}: unknown key {} is ignored; did you mean {}?", entry.line, excerpt(entry.key),
               nearest_word(key, known));
    }
  }
  if (!renderer.empty())
    log.info("{} is ignored: it needs the scene's geometry, which a recording does not have",
             join({renderer.begin(), renderer.end()}, ", "));
  std::vector<ConfEntry> options = from_dagon(theirs);
  options.insert(options.end(), ours.begin(), ours.end());
  return options;
}

Settings from(const std::vector<Assignment>& assignments) {
  Settings settings;
  const OptionTable table = processing_options(settings);
  for (const Assignment& assignment : assignments) {
    if (const std::string name = encoding_option(assignment.name); !name.empty()) {
      settings.of<ConfigEncoding>().options.push_back({name, assignment.value});
    } else {
      table.at(assignment.name).set(assignment.value);
    }
  }
  return settings;
}

/// The option that an assignment really sets: `-lut` stands for one of the two slots.
std::string slot_of(const Assignment& assignment) {
  if (assignment.name != "lut") return assignment.name;
  return is_stage_lut(assignment.value) || is_folder(assignment.value) ? "stage-lut" : "display-lut";
}

}  // namespace

std::vector<Assignment> read_config(std::string bytes, const std::string& folder, const Log& log) {
  const auto beside_config = [&](const std::string& path) {
    // Linux allows any bytes in a name, so there such a name is wrong only if no file has it.
    if (!is_utf8(path) && (platform::kWindows || !file_exists(path_beside(folder, path))))
      throw UsageError("the name {} is not UTF-8 text; save this file as UTF-8", valid_utf8(path));
    return path_beside(folder, path);
  };
  Settings scratch;
  const OptionTable table = processing_options(scratch);
  std::vector<Assignment> assignments;
  for (const ConfEntry& entry : as_options(in_current_format(parse_conf(std::move(bytes))), table, log)) {
    if (!encoding_option(entry.key).empty()) {
      assignments.push_back({entry.key, entry.value});
      continue;
    }
    try {
      const Option& option = table.at(entry.key);
      option.set(entry.value);
      assignments.push_back({entry.key, option.with_paths(entry.value, beside_config)});
    } catch (const UsageError& error) {
      throw Error("line {}: {}", entry.line, error.what());
    }
  }
  return assignments;
}

Settings resolve_settings(const std::vector<Assignment>& assignments, const Log& log, FileCache& files) {
  Settings given_alone = from(assignments);
  const std::string path = given_alone.config;
  if (path.empty()) return given_alone;
  std::vector<Assignment> all = *files.get<std::vector<Assignment>>({path}, "", [&] {
    std::string bytes = read_file(path, kMaxTextFileBytes);
    try {
      return read_config(std::move(bytes), folder_of(path), log.about(path));
    } catch (const Error& error) {
      throw Error("{}: {}", path, error.what());
    }
  });
  for (const Assignment& given : assignments)
    std::erase_if(all, [&](const Assignment& stored) { return slot_of(stored) == slot_of(given); });
  all.insert(all.end(), assignments.begin(), assignments.end());
  return from(all);
}

std::string dump_config(Settings settings) {
  settings.config.clear();
  const OptionTable table = processing_options(settings);
  Settings plain;
  const OptionTable defaults = processing_options(plain);
  std::string text =
      "// A setting that is only a comment is at its default, and follows it if a later release changes it.\n" +
      conf_line("version", std::to_string(kConfigVersion));
  std::string group;
  for (const Option& option : table.rows()) {
    if (option.group != group) {
      group = option.group;
      text += fmt::format("\n// {}\n", group);
    }
    for (const std::string& value : option.get()) {
      if (option.get() == defaults.at(option.name).get()) text += "// ";
      text += conf_line(option.name, option.with_paths(value, [](const std::string& path) {
        return as_text(std::filesystem::absolute(as_path(path)));
      }));
    }
  }
  const std::vector<Assignment>& encoding = settings.of<ConfigEncoding>().options;
  if (!encoding.empty()) text += "\n// Encoding\n";
  for (const auto& [key, name] : encoding_keys()) {
    for (const Assignment& option : encoding) text += option.name == name ? conf_line(key, option.value) : "";
  }
  return text;
}

}  // namespace smashpost
