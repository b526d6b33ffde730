#include "cli/help.h"

#include <fmt/core.h>

#include <utility>

#include "base/text.h"

namespace smashpost::cli {
namespace {

constexpr size_t kIndent = 30;
constexpr size_t kWidth = 110;

std::string wrapped(std::string head, const std::string& text) {
  std::string lines;
  std::string line = std::move(head);
  line.resize(std::max(line.size() + 1, kIndent), ' ');
  for (const std::string& word : split(text, ' ')) {
    if (line.size() + word.size() > kWidth) lines += std::exchange(line, std::string(kIndent, ' ')) + "\n";
    line += " " + word;
  }
  return lines + line + "\n";
}

std::string describe_values(const Option& option) {
  if (option.kind == Option::Kind::kFlag)
    return option.value() == "1" ? fmt::format("on; -{}=0 turns it off", option.name) : "";
  std::vector<std::string> parts;
  if (!option.choices.empty()) parts.push_back(join(option.choices, ", "));
  if (option.max > option.min && option.max < 1e9) parts.push_back(fmt::format("{} to {}", option.min, option.max));
  if (!option.value().empty()) parts.push_back("default " + option.value());
  if (option.repeatable) parts.emplace_back("repeatable");
  return join(parts, "; ");
}

}  // namespace

HelpRequest help_for(const std::string& usage, const OptionTable& table) {
  HelpRequest help{usage, {}};
  for (const Option& row : table.rows())
    help.options.push_back({row.name, row.placeholder, row.help, row.group, row.choices, describe_values(row)});
  return help;
}

std::string HelpRequest::text() const {
  std::string text = usage + "\n";
  std::string group;
  for (const OptionHelp& option : options) {
    if (option.group != group) text += "\n" + (group = option.group) + ":\n";
    const std::string& values = option.summary;
    text += wrapped(fmt::format("  -{} {}", option.name, option.placeholder),
                    option.help + (values.empty() ? "" : " [" + values + "]"));
  }
  return text;
}

}  // namespace smashpost::cli
