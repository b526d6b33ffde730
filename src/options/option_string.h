#pragma once

#include <string_view>
#include <vector>

#include "options/option.h"

namespace smashpost {

/// Splits `lut=a.cube:aa=fxaa`. As in an FFmpeg filter's options, a backslash or single quotes make a colon text.
std::vector<Assignment> parse_option_string(std::string_view text);

/// Splits text at the spaces that are not inside quotes. A quote that is not closed is a UsageError.
std::vector<std::string> split_words(std::string_view text);

}  // namespace smashpost
