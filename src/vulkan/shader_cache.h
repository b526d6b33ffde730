#pragma once

#include <string>

#include "base/log.h"
#include "vulkan/versions.h"

namespace smashpost::vulkan {

/// Keeps a dispatch's compiled shaders in a file in the user's cache folder. A file that is missing, damaged or cannot
/// be written costs only the time to compile.
class ShaderCache {
 public:
  /// Loads the file. `device` tells one device and driver from another.
  ShaderCache(pl_gpu gpu, pl_dispatch dispatch, const std::string& device, Log log);

  /// If anything has been compiled since.
  void save();

 private:
  CompiledShaders shaders_;
  Log log_;
  std::string path_;
  size_t saved_bytes_ = 0;
};

}  // namespace smashpost::vulkan
