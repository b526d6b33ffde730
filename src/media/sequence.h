#pragma once

#include <optional>
#include <string>
#include <vector>

// Numbered image files, named by a pattern such as `frame_%04d.exr`.

namespace smashpost::media {

class Sequence {
 public:
  /// Empty when the file name has no `%d` or `%0Nd`. A `%d` that starts a word, any other `%`, and any in a folder's
  /// name, is text.
  static std::optional<Sequence> parse(const std::string& pattern);

  [[nodiscard]] std::string path(int number) const;
  /// The numbers that have a file, in order.
  [[nodiscard]] std::vector<int> numbers() const;
  /// The same pattern for FFmpeg, with the literal percent signs doubled.
  [[nodiscard]] std::string ffmpeg_pattern() const;

 private:
  std::string before_;
  std::string after_;
  int digits_ = 0;
};

}  // namespace smashpost::media
