#pragma once

#include <string>
#include <string_view>
#include <vector>

// The syntax of Dagon's .conf files: `key: value;` with `//` comments.

namespace smashpost {

struct ConfEntry {
  std::string key;
  std::string value;  ///< A string without its quotes; an array as its items between commas.
  int line = 0;
};

/// Takes any encoding that decode_text() does. Errors give the line.
std::vector<ConfEntry> parse_conf(std::string bytes);

/// One line, which parse_conf() reads back.
std::string conf_line(std::string_view key, std::string_view value);

}  // namespace smashpost
