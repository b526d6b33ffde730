#pragma once

#include <string>

#include "lut/parsed.h"

namespace smashpost {

/// Whether OpenColorIO reads files with this extension for us.
bool is_ocio_extension(const std::string& extension);

/// The file's whole transform, sampled over 0..1.
ParsedLut parse_with_ocio(std::string bytes, const std::string& extension);

}  // namespace smashpost
