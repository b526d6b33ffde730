#pragma once

#include <string>

#include "options/option.h"

namespace smashpost::cli {

/// An option's values and default, such as `0 to 1; default 1`. Empty when it has neither.
std::string describe_values(const Option& option);
std::string options_as_text(const OptionTable& table);

}  // namespace smashpost::cli
