#pragma once

#include "jobs/footage.h"
#include "jobs/recipe.h"
#include "media/write/writer.h"

namespace smashpost {

/// The keys of the journals that a job may go on from. A new journal gets the first.
using JournalKeys = std::vector<media::JournalKey>;
/// Returns a text that changes with a file's contents, but not with its name, its owner or its permissions. Reading
/// hours of video would take minutes, so it goes by the size, the time of the last write, and samples of `most_bytes`
/// in all.
std::string quick_stamp_of(const std::string& path, int64_t most_bytes = int64_t{4} << 20);

/// The keys change with the input's files, the options, the files that those name, and the encoder.
/// `takes_earlier_release` adds those of version 0.1.0.
JournalKeys journal_keys(const Footage& footage, const Recipe& recipe, const media::Writer& writer,
                         bool takes_earlier_release);
media::JournalState saved_state(const std::string& path, const JournalKeys& keys);

/// The journal of a running job, which lets the same command go on after it has been stopped.
class SavedWork {
 public:
  /// It takes over what an earlier run left at `path`, or says why it cannot. `name` is the output's.
  SavedWork(std::string path, const JournalKeys& keys, const std::string& name, const Log& log);
  SavedWork(const SavedWork&) = delete;
  SavedWork& operator=(const SavedWork&) = delete;
  /// Removes the file, unless it has a frame past `keep_after`.
  ~SavedWork();

  [[nodiscard]] const std::string& path() const { return path_; }
  /// What the earlier runs did.
  [[nodiscard]] const media::JournalState& earlier() const { return earlier_; }
  media::JournalWriter& journal() { return *journal_; }
  [[nodiscard]] bool is_kept() const { return journal_->saved_until() >= keep_after; }

  int64_t keep_after = INT64_MIN;  ///< A timestamp of the output.

 private:
  std::string path_;
  media::JournalState earlier_;
  std::unique_ptr<media::JournalWriter> journal_;
};

/// One job, cut in time into pieces that different machines can make. Each piece is a journal in a hidden folder beside
/// the output. The cuts follow from the job's length alone, so every machine finds the same ones.
class Pieces {
 public:
  explicit Pieces(const std::string& output) : folder_(OutputFile::hidden_beside(output, ".smashpost-pieces")) {}

  static int count_for(double seconds);
  [[nodiscard]] const std::string& folder() const { return folder_; }
  /// Pieces are numbered from 1.
  [[nodiscard]] std::string path_of(int number) const { return join_path(folder_, std::to_string(number)); }
  /// Saves what the scan found, so that no piece scans again.
  void save_matches(const std::optional<Timeline>& matches) const;
  [[nodiscard]] std::optional<Timeline> matches() const;

 private:
  std::string folder_;
};

}  // namespace smashpost
