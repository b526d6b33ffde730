#include "options/option_string.h"

#include <cctype>

#include "base/error.h"
#include "base/text.h"
#include "platform/files.h"

namespace smashpost {
namespace {

/// Whether the colon between these two is that of `=C:\` or `=C:/`.
bool is_drive(std::string_view before, std::string_view after) {
  const size_t size = before.size();
  return size >= 2 && (before[size - 2] == '=' || before[size - 2] == '|') &&
         std::isalpha(static_cast<unsigned char>(before.back())) != 0 &&
         (after.starts_with('\\') || after.starts_with('/'));
}

/// On Windows, a backslash ahead of anything else is part of a path.
bool is_escaped(char next) { return !platform::kWindows || next == ':' || next == '\'' || next == '='; }

}  // namespace

std::vector<Assignment> parse_option_string(std::string_view text) {
  std::vector<std::string> parts(1);
  bool quoted = false;
  for (size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '\'') {
      quoted = !quoted;
    } else if (text[i] == ':' && !quoted && !is_drive(parts.back(), text.substr(i + 1))) {
      parts.emplace_back();
    } else {
      if (text[i] == '\\' && !quoted && i + 1 < text.size() && is_escaped(text[i + 1])) ++i;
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
