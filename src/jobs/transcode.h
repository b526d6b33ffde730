#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "base/log.h"
#include "jobs/matches.h"

namespace smashpost {

/// A job's part in making one output on several machines.
struct Share {
  enum class Kind { kWhole, kPlan, kPiece, kJoin };
  Kind kind = Kind::kWhole;
  int number = 0;  ///< Pieces are numbered from 1.
};

struct Transcode {
  std::string input;
  std::string output;
  bool overwrite = false;
  bool dry_run = false;             ///< Stop once the plan is known, and write nothing.
  std::optional<Timeline> matches;  ///< From all_matches(), where several jobs share one scan.
  Share share;
};

struct Progress {
  int64_t frames = 0;
  double fraction = -1;  ///< This is the share of the input that is done. It is negative when the length is unknown.
};

struct Observer {
  /// Gets the one line that says what will happen.
  std::function<void(const std::string&)> planned;
  std::function<void(const Progress&)> advanced;
  /// Optional. Gets the path of the finished file just before it is given its name, and may throw to prevent that.
  std::function<void(const std::string&)> completed;
  ScanProgress scanning = [](double) {};
  /// This is called when the job saves a pipe to a file. Such a job answers a stop by finishing the file with what has
  /// come.
  std::function<void()> saves_pipe = [] {};
};

/// Runs one job. It returns the frames written, or for Share::Kind::kPlan the count of
/// pieces.
int64_t transcode(const Transcode& job, const Recipe& recipe, const Observer& observer, const Log& log);

}  // namespace smashpost
