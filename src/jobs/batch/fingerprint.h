#pragma once

#include <cstdint>
#include <string>
#include <string_view>

#include "jobs/batch/prefix_hasher.h"
#include "jobs/transcode.h"

namespace smashpost::batch {

/// XXH3's 128 bits, in hex.
std::string hash_of(std::string_view bytes);

/// What a file held at one moment.
struct Stamp {
  int64_t size = -1;
  int64_t changed = 0;  ///< Its ctime in nanoseconds, which no program can set back.
  std::string hash;

  /// Reads the whole file.
  static Stamp of(const std::string& path, const std::stop_token& stop);
  /// Reads the whole file into `hasher`, which must be empty.
  static Stamp of(const std::string& path, PrefixHasher& hasher, const std::stop_token& stop);
  /// Whether the file holds the same now. It is read only if it has been touched, and `changed` is then renewed.
  bool describes(const std::string& path, const std::stop_token& stop);
  /// Renews `changed` without reading, for a file that has only been renamed.
  void take_time_of(const std::string& path);
};

/// Differs when the output would. It covers the contents of the files that options name, and not where they are.
struct Fingerprint {
  std::vector<std::string> lines;  ///< One for each option that is not at its default, and each LUT of a timeline.
  bool hud_by_default = false;

  static Fingerprint of(Recipe recipe);
  [[nodiscard]] std::string hash() const;
};

/// The same for a recording and its remuxed copy: from its first picture and its count of frames.
std::string video_signature(const std::string& path, const std::stop_token& stop);

}  // namespace smashpost::batch
