#pragma once

#include <optional>
#include <string>
#include <vector>

#include "jobs/batch/fingerprint.h"

namespace smashpost::batch {

/// The folder inside an output folder that holds its records and locks.
inline constexpr const char* kRecordFolder = ".smashpost";

/// A release that gives a job another picture raises this, and says in migration.h which jobs those are.
inline constexpr int kPictureRevision = 1;

/// How one output was made. Each has a file of its own, so batches that share a folder never write the same one.
/// docs/batch.md has the format.
struct Record {
  static constexpr int kFormatVersion = 2;

  std::string input;     ///< Its full path. JSON cannot hold every name exactly, so `input_id` is what is compared.
  std::string input_id;  ///< The hash of that path.
  Stamp input_stamp;
  std::vector<Digest> tracks;  ///< Recording::tracks(). A record need not have them.
  std::string video;           ///< video_signature(), or empty.
  std::string recipe;          ///< Fingerprint::hash().
  std::string output;          ///< Under the output folder.
  Stamp output_stamp;
  Stamp replaced_stamp;  ///< The earlier output, which is still there if the run was killed just before its rename.
  int matches = 0;       ///< How many outputs `{match}` made of the input. 0 without it.
  int pictures = kPictureRevision;
  int version = kFormatVersion;  ///< The format that it was read in. It is always saved in the latest.

  static std::string path_for(const std::string& folder, const std::string& output);
  /// Empty when there is none, or it is damaged. One from a later release is an Error.
  static std::optional<Record> load(const std::string& path);
  void save(const std::string& path) const;
};

}  // namespace smashpost::batch
