#include "config/conf_syntax.h"

#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "options/tokeniser.h"

namespace smashpost {
namespace {

constexpr std::string_view kKeyLetters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";

class Parser {
 public:
  explicit Parser(std::string_view text) : rest_(text) {}

  std::vector<ConfEntry> entries() {
    std::vector<ConfEntry> entries;
    while (skip(" \t\n;"), !rest_.empty()) {
      ConfEntry entry{std::string(take(rest_.find_first_not_of(kKeyLetters))), "", line_};
      skip(" \t");
      if (entry.key.empty() || !(accept(':') || accept('=')))
        fail(line_, "expected key: value;", entry.key + std::string(rest_of_line()));
      skip(" \t\n");
      entry.value = accept('[') ? array() : scalar(";\n");
      if (entry.value.empty() && !quoted_) fail(entry.line, "expected a value", entry.key);
      skip(" \t");
      if (!rest_.empty() && rest_[0] != ';' && rest_[0] != '\n') fail(line_, "expected ;", rest_of_line());
      entries.push_back(std::move(entry));
    }
    return entries;
  }

 private:
  [[noreturn]] static void fail(int line, const char* problem, std::string_view near) {
    throw Error("line {}: {} at \"{}\"", line, problem, excerpt(near));
  }
  [[nodiscard]] std::string_view rest_of_line() const { return rest_.substr(0, rest_.find('\n')); }

  std::string_view take(size_t count) {
    const std::string_view taken = rest_.substr(0, count);
    rest_.remove_prefix(taken.size());
    line_ += static_cast<int>(std::count(taken.begin(), taken.end(), '\n'));
    return taken;
  }

  bool accept(char wanted) { return rest_.starts_with(wanted) && !take(1).empty(); }
  [[nodiscard]] static bool is_comment(std::string_view text) {
    return text.starts_with("//") || text.starts_with("/*") || text.starts_with('#');
  }

  /// Passes comments and any of `blanks`.
  void skip(std::string_view blanks) {
    while (take(rest_.find_first_not_of(blanks)), is_comment(rest_)) {
      const size_t end = rest_.starts_with("/*") ? rest_.find("*/", 2) : rest_of_line().size();
      if (end == std::string_view::npos) fail(line_, "the comment is not closed", rest_of_line());
      take(end + (rest_.starts_with("/*") ? 2 : 0));
    }
  }

  /// Takes one value. Inside quotes a backslash is text, as in a Windows path, except before a quote or a backslash.
  std::string scalar(std::string_view ends) {
    quoted_ = rest_.starts_with('"') || rest_.starts_with('\'');
    const std::string_view start = rest_;
    const auto ends_at = [&](std::string_view, std::string_view rest) {
      return quoted_ ? rest.size() < start.size() : ends.find(rest[0]) != std::string_view::npos || is_comment(rest);
    };
    const auto escapes = [](char next, char quote) { return quote != 0 && (next == quote || next == '\\'); };
    std::string_view rest = start;
    const std::optional<std::string> value = take_token(rest, {.ends = ends_at, .escapes = escapes});
    if (!value || value->find('\n') != std::string::npos)
      fail(line_, "the quote is not closed", rest_of_line().substr(1));
    take(start.size() - rest.size());
    return quoted_ ? *value : std::string(trim(*value));
  }

  std::string array() {
    const int first_line = line_;
    std::vector<std::string> items;
    while (skip(" \t\n,"), !accept(']')) {
      if (rest_.empty() || rest_[0] == ';') fail(first_line, "the array is not closed", join(items, ", "));
      items.push_back(scalar(" \t\n,;]"));
    }
    quoted_ = false;
    return join(items, ",");
  }

  std::string_view rest_;
  int line_ = 1;
  bool quoted_ = false;  ///< Whether the last value was.
};

}  // namespace

std::vector<ConfEntry> parse_conf(std::string bytes) { return Parser(decode_text(std::move(bytes))).entries(); }

std::string conf_line(std::string_view key, std::string_view value) {
  if (value.find_first_of("\r\n") != std::string_view::npos)
    throw Error("-{}: a config file cannot hold a value with a line end in it", key);
  if (parse_number(value) && value.find(',') == std::string_view::npos) return fmt::format("{}: {};\n", key, value);
  return fmt::format("{}: \"{}\";\n", key, replace_all(replace_all(value, "\\", "\\\\"), "\"", "\\\""));
}

}  // namespace smashpost
