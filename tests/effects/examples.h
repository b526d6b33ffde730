#pragma once

#include <cxxabi.h>

#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>

#include "support.h"

// Each effect's folder has a file, examples.txt, with two kinds of line. In both, `$/` is the folder of samples.
//
//     plan OPTIONS               These options put the effect in a plan, which is then held to its reference. They may
//                                start with `input=pq` or `input=hlg`, for HDR input.
//     change NAME=VALUE OPTIONS  This value must change the picture, under those options if there are any.
//
// An effect with no `plan` line fails the tests, and so does an option with no `change` line.

namespace smashpost::test {

struct Change {
  std::string value;
  std::string context;
};

struct Examples {
  std::vector<std::string> plans;
  std::map<std::string, Change> changes;  ///< By the option's name.

  void read(const std::filesystem::path& path) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      std::string kind;
      std::string first;
      std::string second;
      std::istringstream(line) >> kind >> first >> second;
      if (kind.empty() || kind.starts_with('#')) continue;
      CAPTURE(path, line);
      REQUIRE((kind == "plan" || kind == "change"));
      if (kind == "plan") plans.push_back(first);
      if (kind == "change") changes[first.substr(0, first.find('='))] = {first.substr(first.find('=') + 1), second};
    }
  }
};

inline const std::filesystem::path kRoot = SMASHPOST_SAMPLES "/..";

/// An effect's namespace has the name of its folder.
template <typename E>
Examples examples_of() {
  const std::unique_ptr<char, decltype(&std::free)> type(
      abi::__cxa_demangle(typeid(E).name(), nullptr, nullptr, nullptr), std::free);
  std::string name = type.get();
  name.erase(name.rfind("::"));
  Examples examples;
  examples.read(kRoot / "src/effects" / name.substr(name.rfind(':') + 1) / "examples.txt");
  return examples;
}

inline Examples all_examples() {
  Examples examples;
  examples.read(kRoot / "tests/effects/examples.txt");
  for (const auto& folder : std::filesystem::directory_iterator(kRoot / "src/effects"))
    examples.read(folder.path() / "examples.txt");
  return examples;
}

}  // namespace smashpost::test
