#pragma once

#include <string>

#include "base/log.h"
#include "lut/parsed.h"

namespace smashpost {

/// Reads Adobe's and Resolve's dialects, in any encoding that decode_text() takes. Errors give the line.
ParsedLut parse_cube(std::string bytes, const Log& log);
/// Adobe's dialect, or Resolve's where a shaper precedes a cube. Reads back exactly.
std::string encode_cube(const Lut& lut);

}  // namespace smashpost
