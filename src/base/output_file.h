#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "base/file.h"
#include "platform/files.h"

namespace smashpost {

/// What an output may replace.
class Overwrite {
 public:
  explicit Overwrite(bool allowed, const std::vector<std::string>& inputs = {});

  [[nodiscard]] bool allowed() const { return allowed_; }
  /// Marks a file the job reads. It is never replaced, under any name or link.
  void protect(const std::string& input);
  /// Throws unless `path` may be written.
  void check(const std::string& path) const;

 private:
  bool allowed_;
  std::set<platform::FileInfo::Id> inputs_;
};

/// Another running process is writing the same output.
class OutputBusy : public Error {
 public:
  using Error::Error;
};

/// A file that appears under its name only when complete.
///
/// It is written as `.NAME.smashpost-part` beside its place, under a lock. The fixed name makes that lock exclude
/// other writers, and lets the next run take over what a killed one left. A device or FIFO is written directly.
class OutputFile {
 public:
  static constexpr std::string_view kPartSuffix = ".smashpost-part";
  /// While an output has a hidden file with this suffix, its unfinished file holds saved work, and is never removed.
  static constexpr std::string_view kHoldSuffix = ".smashpost-moved";

  OutputFile(const std::string& path, const Overwrite& overwrite);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  /// Removes the unfinished file unless commit() succeeded.
  ~OutputFile();

  /// Where to write, for a library that opens files itself.
  [[nodiscard]] const std::string& working_path() const { return working_; }
  void write(std::string_view bytes);
  /// Flushes to the disk and gives the file its name.
  void commit();

  /// Removes every unfinished output of this process, which must then end without unwinding. Any thread may call it.
  static void remove_all_unfinished();
  /// A hidden name beside `path` that ends in `suffix`, for what belongs to that output.
  static std::string hidden_beside(const std::string& path, std::string_view suffix);
  static std::string part_path_for(const std::string& path);
  /// Deletes the unfinished file at `part_path` unless a running process holds it.
  static void remove_if_abandoned(const std::string& part_path);

 private:
  std::string name_;    ///< As the user gave it.
  std::string target_;  ///< With links followed.
  std::string working_;
  bool replace_;
  bool unfinished_ = false;
  platform::File file_;
};

void write_file(const std::string& path, std::string_view bytes, const Overwrite& overwrite);

}  // namespace smashpost
