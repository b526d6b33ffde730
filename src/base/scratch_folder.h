#pragma once

#include <random>

#include "base/error.h"
#include "base/file.h"
#include "platform/files.h"

namespace smashpost {

/// A new folder for temporary files, which is removed with them.
class ScratchFolder {
 public:
  ScratchFolder() {
    std::random_device random;
    path_ = join_path(platform::plain_temp_folder(), fmt::format("smashpost-{:08x}{:08x}", random(), random()));
    if (!platform::make_folder(path_)) throw Error("cannot make {}: {}", path_, system_error_text());
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder() { remove_folder(path_); }

  [[nodiscard]] const std::string& path() const { return path_; }

 private:
  std::string path_;
};

}  // namespace smashpost
