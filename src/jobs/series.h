#pragma once

#include <string>
#include <vector>

#include "jobs/transcode.h"

namespace smashpost {

/// The outputs of one command that writes several. Until all are finished, each has a hidden note beside it that says
/// what it was made from. So when the command is run again after a stop, it knows its own results.
class Series {
 public:
  /// Whether an earlier run of the command has made this job's output, and that is unchanged.
  bool has(const Transcode& job, const Recipe& recipe);

  /// Returns `observer`, made to write the note for this job just before its output gets its name.
  Observer noting(const Transcode& job, const Recipe& recipe, Observer observer);

  /// Removes the notes. Call it once every output is finished.
  void finish() const;

 private:
  std::vector<std::string> notes_;
};

}  // namespace smashpost
