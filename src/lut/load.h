#pragma once

#include <string>

#include "base/log.h"
#include "lut/image_layout.h"
#include "lut/kind.h"
#include "lut/parsed.h"

namespace smashpost {

/// Reads a LUT in any format, going by its contents first and its extension second. Errors name the file.
ParsedLut load_lut(const std::string& path, ImageReading reading, const Log& log);

}  // namespace smashpost
