#include "options/option_string.h"

#include <cctype>

#include "base/error.h"
#include "base/text.h"
#include "options/tokeniser.h"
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

std::vector<std::string> tokens_in(std::string_view text, const TokenSyntax& syntax) {
  std::vector<std::string> tokens;
  for (std::string_view rest = text; !rest.empty(); rest.remove_prefix(rest.empty() ? 0 : 1)) {
    const std::optional<std::string> token = take_token(rest, syntax);
    if (!token) throw UsageError("the options \"{}\" have a quote that is not closed", text);
    if (!trim(*token).empty()) tokens.push_back(*token);
  }
  return tokens;
}

}  // namespace

std::vector<Assignment> parse_option_string(std::string_view text) {
  const TokenSyntax syntax{
      .ends = [](std::string_view token,
                 std::string_view rest) { return rest[0] == ':' && !is_drive(token, rest.substr(1)); },
      .quotes = "'",
      .quotes_anywhere = true,
      // On Windows, a backslash ahead of any other character is part of a path.
      .escapes =
          [](char next, char quote) {
            return quote == 0 && (!platform::kWindows || next == ':' || next == '\'' || next == '=');
          }};
  std::vector<Assignment> assignments;
  for (const std::string& part : tokens_in(text, syntax)) {
    const size_t equals = part.find('=');
    if (equals == std::string::npos) throw UsageError("\"{}\" is not of the form name=value", part);
    assignments.push_back({std::string(trim(part.substr(0, equals))), part.substr(equals + 1)});
  }
  return assignments;
}

std::vector<std::string> split_words(std::string_view text) {
  return tokens_in(text, {[](std::string_view, std::string_view rest) { return rest[0] == ' '; }});
}

}  // namespace smashpost
