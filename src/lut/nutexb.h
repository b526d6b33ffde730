#pragma once

#include <string>
#include <string_view>

#include "lut/parsed.h"

namespace smashpost {

bool looks_like_nutexb(std::string_view bytes);
ParsedLut parse_nutexb(std::string_view bytes);
/// Block-linear RGBA8 named `color_grading_lut`, as the game ships it.
std::string encode_nutexb(const Lut3d& cube);

}  // namespace smashpost
