#pragma once

#include <string>

#include "base/file.h"
#include "base/log.h"
#include "lut/image_layout.h"
#include "lut/parsed.h"

namespace smashpost {

/// Reads a LUT in any format, going by its contents first and its extension second. Errors name the file.
ParsedLut load_lut(const std::string& path, ImageReading reading, const Log& log);

/// Whether `-lut` sends this file to the stage slot.
inline bool is_stage_lut_name(const std::string& path) { return extension_of(path) == ".nutexb"; }

}  // namespace smashpost
