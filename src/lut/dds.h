#pragma once

#include <string>
#include <string_view>

#include "lut/parsed.h"

namespace smashpost {

inline bool looks_like_dds(std::string_view bytes) { return bytes.starts_with("DDS "); }

/// An uncompressed volume texture, with a legacy or a DX10 header.
ParsedLut parse_dds(std::string_view bytes);

/// RGBA8 with a legacy header when 8 bits hold the cube exactly, and otherwise RGBA32F with a DX10 header.
/// A `comment` of up to 44 bytes goes where the header has room for a writer's own use.
std::string encode_dds(const Lut3d& cube, std::string_view comment);

}  // namespace smashpost
