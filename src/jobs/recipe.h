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

/// Completes `base` as every front end does. It takes options of any kind, reads the config file, and turns `-to` into
/// a duration. The config file's encoding applies only to a job that `encodes`, and yields to what the user gave.
Recipe make_recipe(Recipe base, const std::vector<Assignment>& options, const Log& log, bool encodes = true);

}  // namespace smashpost
