#pragma once

#include <optional>

#include "options/option.h"

namespace smashpost {

/// `-exposure`, which picks between the fixed exposure and the automatic one.
struct ExposureSettings {
  std::optional<float> gain = 1;  ///< Unset asks for the automatic exposure.

  Option option() {
    return automatic_option(
        "exposure", gain, 0, 1e5,
        "Multiply the linear light by this factor. Give auto to have the factor follow the picture's brightness.");
  }
};

}  // namespace smashpost
