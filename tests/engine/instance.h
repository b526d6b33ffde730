#pragma once

#include <smashpost.h>

#include <memory>

#include "support.h"

using Instance = std::unique_ptr<smashpost_context, void (*)(smashpost_context*)>;

inline const std::string kSunset = SMASHPOST_SAMPLES "/luts/sunset.nutexb";

inline Instance create() { return {smashpost_create(), smashpost_destroy}; }

struct Picture {
  std::vector<uint8_t> bytes = std::vector<uint8_t>(size_t{64} * 64 * 3, 100);
  smashpost_frame frame{"rgb24", 64, 64, {bytes.data()}, {ptrdiff_t{64} * 3}};
};
