#pragma once

#include <memory>

#include <stop_token>
#include "media/options.h"
#include "options/settings.h"
#include "vulkan/vulkan_backend.h"

namespace smashpost {

/// Everything about a transcode but its two files.
struct Recipe {
  Settings settings;
  media::InputOptions input;
  media::OutputOptions output;
  std::shared_ptr<vulkan::SharedDevice> device;  ///< Set where many files should use one GPU.
  std::stop_token stop;                          ///< Every loop of the job that can run long checks this.
};

}  // namespace smashpost
