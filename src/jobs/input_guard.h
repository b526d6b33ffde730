#pragma once

#include <optional>
#include <string>

#include "platform/files.h"

namespace smashpost {

/// Keeps a job from taking the start of a recording for all of it, while the recorder is still at work.
class InputGuard {
 public:
  /// Make it before the input is read. Anything but a file, such as a pipe, always passes.
  explicit InputGuard(std::string path) : path_(std::move(path)), first_(platform::info_of(path_)) {}

  /// Throws if a program here has the file open to write, or if it has grown since the guard was made.
  void check() const;

 private:
  std::string path_;
  std::optional<platform::FileInfo> first_;
};

}  // namespace smashpost
