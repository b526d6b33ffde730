#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace smashpost {

/// How one form of writing options separates and quotes its tokens.
struct TokenSyntax {
  /// Says whether the token so far ends where `rest` begins. It is not asked inside quotes.
  std::function<bool(std::string_view token, std::string_view rest)> ends;
  std::string_view quotes = "\"'";
  bool quotes_anywhere = false;  ///< Without this, a quote is plain text unless it starts the token.
  /// Says whether a backslash escapes `next`, or is plain text. `quote` is the one that is open, or 0.
  bool (*escapes)(char next, char quote) = [](char, char) { return false; };
};

/// Removes a token from the front of `text`, and returns it without its quotes and escapes. The separator stays in
/// `text`. It returns nothing if a quote is not closed.
inline std::optional<std::string> take_token(std::string_view& text, const TokenSyntax& syntax) {
  std::string token;
  char quote = 0;
  for (; !text.empty() && (quote != 0 || !syntax.ends(token, text)); text.remove_prefix(1)) {
    const bool opens =
        (syntax.quotes_anywhere || token.empty()) && syntax.quotes.find(text[0]) != std::string_view::npos;
    if (quote != 0 ? text[0] == quote : opens) {
      quote = quote != 0 ? '\0' : text[0];
      continue;
    }
    if (text[0] == '\\' && text.size() > 1 && syntax.escapes(text[1], quote)) text.remove_prefix(1);
    token += text[0];
  }
  return quote == 0 ? std::optional(token) : std::nullopt;
}

}  // namespace smashpost
