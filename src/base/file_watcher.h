#pragma once

#include <chrono>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include <utility>
#include "platform/files.h"

namespace smashpost {

/// Notices when files are saved. It has no thread: its owner polls it, from one thread at a time.
class FileWatcher {
 public:
  using Seconds = std::chrono::duration<double>;
  enum class NewFiles { kReport, kIgnore };

  /// A change is reported once the file has stayed the same for `settle`, so that a half-written file is left alone.
  FileWatcher(Seconds settle, NewFiles new_files) : settle_(settle), new_files_(new_files) {}

  /// Returns those of `paths` that have a change to report. It forgets every file that is not in `paths`.
  std::vector<std::string> poll(const std::vector<std::string>& paths) {
    std::map<std::string, State> earlier = std::exchange(files_, {});
    std::vector<std::string> changed;
    for (const std::string& path : paths) {
      const State fresh{platform::info_of(path), Clock::now() + settle_};
      const auto known = earlier.try_emplace(path, new_files_ == NewFiles::kReport ? fresh : State{fresh.info}).first;
      const auto [entry, is_first] = files_.emplace(path, known->second.info == fresh.info ? known->second : fresh);
      if (!is_first || entry->second.due > Clock::now()) continue;
      entry->second.due = Time::max();
      changed.push_back(path);
    }
    return changed;
  }
  /// Has a file reported after `delay` even if it does not change.
  void report_again(const std::string& path, Seconds delay) { files_[path].due = Clock::now() + delay; }

 private:
  using Clock = std::chrono::steady_clock;
  using Time = std::chrono::time_point<Clock, Seconds>;
  struct State {
    std::optional<platform::FileInfo> info;
    Time due = Time::max();
  };

  Seconds settle_;
  NewFiles new_files_;
  std::map<std::string, State> files_;
};

}  // namespace smashpost
