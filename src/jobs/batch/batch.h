#pragma once

#include <array>
#include <functional>
#include <string>
#include <vector>

#include "jobs/batch/output_folder.h"

namespace smashpost::batch {

struct Batch {
  Recipe recipe;
  std::string output_folder;
  std::string name = "{name}.mp4";
  int jobs = 0;  ///< Files at once; 0 suits the machine.
  OutputFolder::Rules rules;
};

struct Result {
  enum class Status { kUnfinished, kDone, kSkipped, kFailed };
  static constexpr std::array kStatusNames{"unfinished", "done", "skipped", "failed"};

  std::string input;
  std::string output;
  std::vector<std::string> match_outputs;  ///< With `{match}`: every output, of which `output` is the first.
  Status status = Status::kUnfinished;
  std::string reason;  ///< Why it was skipped or failed.
  std::vector<std::string> warnings;
  int64_t frames = 0;
  double seconds = 0;

  [[nodiscard]] const char* status_name() const { return kStatusNames.at(static_cast<size_t>(status)); }
};

/// Gets the share of the work that is done, and the count of files that are. Called from any thread.
using Advanced = std::function<void(double fraction, size_t files)>;

/// Reads every file that the batch's options name, so that a bad one is one error and not one for each input.
/// Returns `log` without the lines that this wrote, which every input would repeat.
Log check_recipe(const Batch& batch, const Log& log);

/// One result for each item. A failure does not stop the rest; a stop leaves them unfinished.
std::vector<Result> run(const Batch& batch, const std::vector<Item>& items, const Advanced& advanced, const Log& log);

}  // namespace smashpost::batch
