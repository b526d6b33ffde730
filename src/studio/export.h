#pragma once

#include <string>
#include <vector>

#include "base/log.h"
#include "studio/project.h"
#include "studio/task.h"

namespace smashpost::studio {

/// One run of the command, which the studio can both do and spell out.
struct Export {
  enum class Part { kAll, kRange, kMatch, kStill };

  std::string input;
  std::string output;
  std::vector<Assignment> options;  ///< Processing and input options together.
  std::optional<Timeline> matches;  ///< The scan's, which spares the export its own.

  /// `time` is that of the frame on show. It picks the still or the match, and being outside every match is an Error.
  static Export of(const Project& project, Part part, double time, std::string output);

  /// It replaces the output if that exists, so the caller asks first.
  void run(const Task::Control& control, const Log& log) const;
  /// The same job, quoted for PowerShell on Windows and for a POSIX shell elsewhere.
  [[nodiscard]] std::string command_line() const;
};

}  // namespace smashpost::studio
