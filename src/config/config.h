#pragma once

#include <string>
#include <vector>

#include "base/file_cache.h"
#include "base/log.h"
#include "options/option.h"
#include "options/settings.h"

namespace smashpost {

/// What a config file says of the encoding, as the command's options. It is kept in the settings, and the engine passes
/// over it.
struct ConfigEncoding {
  std::vector<Assignment> options;
};

/// The settings that `assignments` ask for, over those of the config file that they name. Later ones override earlier.
Settings resolve_settings(const std::vector<Assignment>& assignments, const Log& log, FileCache& files);
inline Settings resolve_settings(const std::vector<Assignment>& assignments, const Log& log) {
  FileCache files;
  return resolve_settings(assignments, log, files);
}

/// What a config file's text asks for, every value checked. Paths are taken from `folder`. Errors give the line.
std::vector<Assignment> read_config(std::string bytes, const std::string& folder, const Log& log);

/// A config file that gives these settings, wherever it is put.
std::string dump_config(Settings settings);

}  // namespace smashpost
