#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "jobs/batch/record.h"
#include "media/options.h"
#include "platform/files.h"

namespace smashpost::batch {

/// What an input of a batch holds. A name says little about that, since a camera or a script may use it again.
///
/// The file is read when an answer first needs it, and again only if it has changed. One thread uses it at a time.
class Recording {
 public:
  Recording(std::string path, Recipe recipe);

  /// These are what a record has as its `input` and its `input_id`.
  [[nodiscard]] const std::string& full_path() const { return full_path_; }
  [[nodiscard]] const std::string& id() const { return id_; }

  /// Notes a record that contains() may be given, so that one reading of the file answers for all such records.
  void expect(const Record& record);
  /// Whether the file has exactly the bytes that the record's input had.
  bool equals(const Record& record);
  /// Whether the file has all that the record's input had. It may have grown, and its header may have been rewritten,
  /// as a recorder does when it finishes.
  bool contains(const Record& record);
  /// Returns the change time that the file had when the last of those answers was given.
  [[nodiscard]] int64_t changed() const { return info_.changed; }

  /// Whether the result that the record stands for is still the one that this release would give.
  bool is_made_alike(const Record& record);

  Stamp stamp();
  /// Returns a digest of each track's packets, one after another.
  std::vector<Digest> tracks();

 private:
  void forget_if_changed();
  const std::vector<PrefixHasher>& hashed_tracks();

  std::string path_;
  Recipe recipe_;
  std::optional<bool> result_has_changed_;
  std::string full_path_;
  std::string id_;
  std::set<int64_t> expected_sizes_;
  platform::FileInfo info_;
  std::optional<Stamp> stamp_;
  PrefixHasher bytes_;  ///< It has the whole file while `stamp_` is set.
  std::optional<std::vector<PrefixHasher>> tracks_;
};

}  // namespace smashpost::batch
