#pragma once

#include <string>
#include <vector>

#include "options/option.h"

namespace smashpost::cli {

/// What there is to say of an option, apart from the field it fills.
struct OptionHelp {
  std::string name;
  std::string placeholder;
  std::string help;
  std::string group;
  std::vector<std::string> choices;
  std::string summary;  ///< Its values and default, such as `0 to 1; default 1`.
};

/// Thrown by parsing when the user asks for help; `main` prints it.
struct HelpRequest {
  std::string usage;
  std::vector<OptionHelp> options;
  std::string topic;  ///< The word after `-help`: `full`, a topic or an option's name. Without one, the help is short.

  /// A topic that it does not know is a UsageError.
  [[nodiscard]] std::string text() const;
};

/// Call it before any option is set, since it takes the fields' values for their defaults.
HelpRequest help_for(const std::string& usage, const OptionTable& table);

}  // namespace smashpost::cli
