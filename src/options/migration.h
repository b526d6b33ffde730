#pragma once

#include <algorithm>
#include <array>
#include <string>

#include "base/text.h"
#include "options/option.h"

namespace smashpost {

/// Version 0.1.0 took these as other names for `-aa taa`, so a stored file may hold one.
inline constexpr auto kFormerNamesOfTaa = std::to_array<std::string_view>({"smaa-t2x", "taa+fxaa"});

/// Returns today's form of an option's value that was read from a config file or an editor's project.
inline std::string migrated_value(std::string_view option, const std::string& value) {
  const bool is_former = std::ranges::count(kFormerNamesOfTaa, replace_all(lower_case(value), "_", "-")) > 0;
  return option == "aa" && is_former ? "taa" : value;
}

}  // namespace smashpost
