#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "options/option.h"
#include "options/settings.h"
#include "screen/timeline.h"

namespace smashpost::studio {

struct LutFile {
  std::string path;
  std::string option = "lut";  ///< The option that gives it: `lut`, or the slot that the user has chosen for it.

  bool operator==(const LutFile&) const = default;
};

/// All that the user has opened and set. It knows nothing of the window.
struct Project {
  static constexpr int kNone = -1;

  std::vector<std::string> inputs;
  int input = kNone;
  std::vector<LutFile> luts;
  int lut = kNone;
  int compared_lut = kNone;  ///< What the wipe shows on its left. Without one, that is the original.
  /// The options that are not at their defaults.
  std::map<std::string, std::vector<std::string>> options;
  bool options_unsaved = false;

  std::optional<Timeline> timeline;  ///< Empty until the scan has ended.
  std::string timeline_file;         ///< It is set once the matches are edited, since the engine then needs a file.
  bool timeline_unsaved = false;
  double range_start = -1;  ///< The range to export, in seconds. A negative end is not marked.
  double range_end = -1;

  [[nodiscard]] std::string input_path() const { return input == kNone ? "" : inputs[input]; }
  /// The options as the command would be given them, with the LUT of that index.
  [[nodiscard]] std::vector<Assignment> assignments(int lut_index) const;
  [[nodiscard]] Settings settings(int lut_index) const;
  /// A bad value is a UsageError, and changes nothing. No values put the option back to its default.
  void set_option(const std::string& name, const std::vector<std::string>& values);
  /// Returns the LUT's index, which it keeps if it is there already.
  int add_lut(const std::string& path);
  void choose_input(int index);
};

}  // namespace smashpost::studio
