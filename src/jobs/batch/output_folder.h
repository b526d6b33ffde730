#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "base/output_file.h"
#include "jobs/batch/names.h"
#include "jobs/batch/record.h"
#include "jobs/batch/recording.h"

namespace smashpost::batch {

/// An input's right to one output. No other job, here or on another machine, touches that output while it lives.
struct Claim {
  std::unique_ptr<OutputFile> lock;
  std::string output;
  int attempt = 0;  ///< The attempt of Names::for_item() that gave the output its name.
  std::string record_path;
  Record record;                  ///< To be saved once `output_stamp` is filled in.
  std::optional<Record> earlier;  ///< From the last time that this recording made this output.
  bool replace = false;           ///< A file is there, and may go.
  std::string skip;               ///< Why there is nothing to do; empty if there is something.
  std::string kept;  ///< An output that was passed over because an earlier recording of the input's name made it.
};

/// Decides where each input's output goes, and whether it is still to be made. An output belongs to the recording
/// that it was made from, and not to that recording's name. Any thread may call it.
class OutputFolder {
 public:
  struct Rules {
    bool overwrite = false;     ///< Replace files that smashpost did not write.
    bool skip_remuxes = false;  ///< Take `a.mkv` and a copy of it in `a.mp4` for one recording.
    bool dry_run = false;       ///< Change nothing on the disk.
  };

  OutputFolder(std::string folder, Names names, Rules rules, const std::vector<Item>& inputs, std::stop_token stop);

  /// Throws OutputBusy while another job holds a name that the item may need. `match` is the number for `{match}`.
  /// A new output is named by `first_attempt` or a later one.
  Claim claim(const Item& item, Recording& recording, int match, const Fingerprint& recipe, int first_attempt = 0);
  /// Settles whether the claim's output is still to be made. It may read both files.
  void compare_with_earlier(Claim& claim, Recording& recording, const Fingerprint& recipe) const;

 private:
  /// Returns the records of the names that the item could be given, by the number of the attempt that gives each.
  [[nodiscard]] std::map<int, Record> records_for(const Item& item, int match, int first_attempt = 0) const;
  /// Whether the record is of this recording as it is now. The file may have been moved or copied.
  [[nodiscard]] bool is_unchanged(const Record& record, Recording& recording) const;
  /// Returns the attempt whose record is of this recording, if there is one.
  [[nodiscard]] std::optional<int> own_attempt(const std::map<int, Record>& records, Recording& recording) const;
  /// Whether the item is a remuxed copy of any recording that has had the namesake's path, and that has an output.
  [[nodiscard]] bool is_remux(const Item& item, int match, const Record& namesake) const;
  /// Makes the folder, and the first time clears what killed runs left in it.
  void prepare(const std::string& folder);
  /// Whether the claim's output is the item's to write.
  bool settle(Claim& claim, const Item& item, Recording& recording, int match);
  bool is_unrecorded_name_free(Claim& claim, const Item& item);

  std::string folder_;
  Names names_;
  Rules rules_;
  std::stop_token stop_;
  std::set<std::string> inputs_;
  std::mutex mutex_;
  std::set<std::string> prepared_;
  std::set<std::string> promised_;  ///< In a dry run, which takes no locks.
};

}  // namespace smashpost::batch
