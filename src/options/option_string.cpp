#include "options/option_string.h"

#include "base/error.h"
#include "base/text.h"

namespace smashpost {

std::vector<Assignment> parse_option_string(std::string_view text) {
  std::vector<std::string> parts(1);
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\'') {
      quoted = !quoted;
    } else if (text[i] == ':' && !quoted) {
      parts.emplace_back();
    } else {
      if (text[i] == '\\' && !quoted && i + 1 < text.size()) ++i;
      parts.back() += text[i];
    }
  }
  if (quoted) throw UsageError("the options \"{}\" have a quote that is not closed", text);
  std::vector<Assignment> assignments;
  for (const std::string& part : parts) {
    if (trim(part).empty()) continue;
    const size_t equals = part.find('=');
    if (equals == std::string::npos) throw UsageError("\"{}\" is not of the form name=value", part);
    assignments.push_back({std::string(trim(part.substr(0, equals))), part.substr(equals + 1)});
  }
  return assignments;
}

}  // namespace smashpost
