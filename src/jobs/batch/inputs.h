#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "base/log.h"

namespace smashpost::batch {

struct Item {
  std::string path;
  std::string subfolder;  ///< Where its output goes, under the output folder.
  int64_t bytes = 0;
  std::string problem;              ///< Why it cannot be read; empty if it can.
  std::vector<std::string> stages;  ///< What `{stage}` stands for in each match's name, once that is needed.
};

struct Search {
  std::vector<std::string> places;  ///< Files and folders.
  std::string root;                 ///< The tree below this is kept. Empty takes each folder as its own root.
  std::string output_folder;
  bool stills = false;  ///< Look for pictures, not videos.
};

/// Whether its name is a picture's, or else a video's.
bool has_wanted_extension(const std::string& path, bool stills);

/// The recordings in those places, sorted, each once. Outputs, hidden files and other kinds of file are passed over.
std::vector<Item> find_inputs(const Search& search, const Log& log);

}  // namespace smashpost::batch
