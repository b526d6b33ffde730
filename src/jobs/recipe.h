#pragma once

#include <memory>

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
};

}  // namespace smashpost
