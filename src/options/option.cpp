#include "options/option.h"

#include <algorithm>
#include <cmath>

#include "base/limits.h"
#include "base/text.h"

namespace smashpost {
namespace {

using Values = std::vector<std::string>;
using Kind = Option::Kind;

Values unless_empty(const std::string& text) { return text.empty() ? Values{} : Values{text}; }

std::string as_one_path(const std::string& text, const Option::PathChange& change) {
  return text.empty() ? text : change(text);
}

int parse_whole(const std::string& option, const std::string& text, int min, int max) {
  const double value = parse_in_range(option, text, min, max);
  if (value != std::floor(value))
    throw UsageError("-{} {}: expected a whole number from {} to {}", option, text, min, max);
  return static_cast<int>(value);
}

}  // namespace

std::string Option::value() const {
  const Values values = get();
  return values.empty() ? "" : values.front();
}

void OptionTable::add(const std::string& group, std::vector<Option> options) {
  if (options.empty()) return;
  for (Option& option : options) option.group = group;
  const auto first_word = [](const Option& row) { return row.name.substr(0, row.name.find('-')); };
  const auto in_group = [&](const Option& row) { return row.group == group; };
  auto last = std::find_if(rows_.rbegin(), rows_.rend(), [&](const Option& row) {
    return in_group(row) && first_word(row) == first_word(options.front());
  });
  if (last == rows_.rend()) last = std::find_if(rows_.rbegin(), rows_.rend(), in_group);
  rows_.insert(last == rows_.rend() ? rows_.end() : last.base(), std::make_move_iterator(options.begin()),
               std::make_move_iterator(options.end()));
}

const Option* OptionTable::find(std::string_view name) const {
  const std::string wanted =
      replace_all(replace_all(replace_all(name, "_", "-"), "color", "colour"), "pixelize", "pixelise");
  const auto same = [](char own, char asked) { return (own == '_' ? '-' : own) == asked; };
  const auto found = std::find_if(rows_.begin(), rows_.end(), [&](const Option& row) {
    return std::equal(row.name.begin(), row.name.end(), wanted.begin(), wanted.end(), same);
  });
  return found == rows_.end() ? nullptr : &*found;
}

const Option& OptionTable::at(std::string_view name) const {
  const Option* option = find(name);
  if (option != nullptr) return *option;
  const std::string nearest = nearest_word(name, names());
  if (!is_slip_of(name, nearest)) throw UsageError("unknown option -{}; -help lists the options", name);
  throw UsageError("unknown option -{}; did you mean -{}?", name, nearest);
}

std::vector<std::string> OptionTable::names() const {
  Values names;
  for (const Option& row : rows_) names.push_back(row.name);
  return names;
}

double parse_in_range(const std::string& option, const std::string& text, double min, double max) {
  const std::optional<double> value = parse_number(trim(text));
  if (!value || *value < min || *value > max)
    throw UsageError("-{} {}: expected a number from {} to {}", option, text, min, max);
  return *value;
}

int parse_choice(const std::string& option, const std::string& text, const Values& choices) {
  const auto found = std::find(choices.begin(), choices.end(), replace_all(lower_case(text), "_", "-"));
  if (found == choices.end()) {
    throw UsageError("-{} {}: did you mean {}? The values are {}", option, text, nearest_word(text, choices),
                     join(choices, ", "));
  }
  return static_cast<int>(found - choices.begin());
}

double parse_time(const std::string& option, const std::string& text) {
  constexpr double kLongest = 1e9;
  std::string_view rest = trim(text);
  double unit = 1;
  for (const auto& [suffix, seconds] : {std::pair<std::string_view, double>{"ms", 1e-3}, {"us", 1e-6}, {"s", 1}}) {
    if (!rest.ends_with(suffix)) continue;
    rest.remove_suffix(suffix.size());
    unit = seconds;
    break;
  }
  const Values parts = split(rest, ':');
  double total = 0;
  for (const std::string& part : parts) {
    const double value = parse_number(part).value_or(-1);
    total = total * 60 + value;
    if (value < 0 || parts.size() > 3 || total > kLongest)
      throw UsageError("-{} {}: expected seconds, or HH:MM:SS.mmm", option, text);
  }
  return total * unit;
}

Option flag_option(const std::string& name, bool& field, const std::string& help) {
  const auto set = [name, &field](const std::string& text) {
    field = parse_choice(name, text, {"0", "1", "false", "true", "off", "on", "no", "yes"}) % 2 == 1;
  };
  return {name, Kind::kFlag, "", help, set, [&field] { return Values{field ? "1" : "0"}; }, 0, 1};
}

Option integer_option(const std::string& name, int& field, int min, int max, const std::string& help) {
  const auto set = [=, &field](const std::string& text) { field = parse_whole(name, text, min, max); };
  return {name,
          Kind::kInteger,
          "N",
          help,
          set,
          [&field] { return Values{std::to_string(field)}; },
          static_cast<double>(min),
          static_cast<double>(max)};
}

Option number_option(const std::string& name, float& field, double min, double max, const std::string& help) {
  const auto set = [=, &field](const std::string& text) {
    field = static_cast<float>(parse_in_range(name, text, min, max));
  };
  return {name, Kind::kNumber, "X", help, set, [&field] { return Values{fmt::format("{}", field)}; }, min, max};
}

Option automatic_option(const std::string& name, std::optional<float>& field, double min, double max,
                        const std::string& help) {
  const auto set = [=, &field](const std::string& text) {
    field.reset();
    if (lower_case(text) != "auto") field = static_cast<float>(parse_in_range(name, text, min, max));
  };
  const auto get = [&field] { return Values{field ? fmt::format("{}", *field) : "auto"}; };
  return {name, Kind::kText, "X", help, set, get, min, max};
}

Option time_option(const std::string& name, double& field, const std::string& help) {
  const auto set = [name, &field](const std::string& text) { field = parse_time(name, text); };
  return {name, Kind::kText, "TIME",
          help, set,         [&field] { return field < 0 ? Values{} : Values{fmt::format("{}", field)}; }};
}

Option text_option(const std::string& name, std::string& field, const std::string& placeholder,
                   const std::string& help) {
  return {name,
          Kind::kText,
          placeholder,
          help,
          [&field](const std::string& text) { field = text; },
          [&field] { return unless_empty(field); }};
}

Option file_option(const std::string& name, std::string& field, const std::string& help) {
  Option option = text_option(name, field, "FILE", help);
  option.kind = Kind::kFile;
  option.with_paths = as_one_path;
  return option;
}

Option files_option(const std::string& name, Values& field, const std::string& help) {
  Option option{name,
                Kind::kFile,
                "FILE",
                help,
                [&field](const std::string& text) { field.push_back(text); },
                [&field] { return field; }};
  option.repeatable = true;
  option.with_paths = as_one_path;
  return option;
}

Option size_option(const std::string& name, Size& field, const std::string& help, bool may_keep_shape) {
  const auto set = [name, &field, may_keep_shape](const std::string& text) {
    const Values sides = split(lower_case(text), 'x');
    if (sides.size() != 2) throw UsageError("-{} {}: expected WIDTHxHEIGHT, such as 1920x1080", name, text);
    const auto side = [&](int i) {
      const bool free = may_keep_shape && sides[i].starts_with('-') && !sides[1 - i].starts_with('-');
      return free ? parse_whole(name, sides[i], -64, -1) : parse_whole(name, sides[i], 1, kMaxFrameSide);
    };
    field = {side(0), side(1)};
    if (int64_t{field.width} * field.height > kMaxFramePixels)
      throw UsageError("-{} {}: the limit is {} pixels", name, text, kMaxFramePixels);
  };
  return {
      name,  Kind::kText,
      "WxH", help,
      set,   [&field] { return field == Size{} ? Values{} : Values{fmt::format("{}x{}", field.width, field.height)}; }};
}

Option numbers_option(const std::string& name, std::span<float> field, double min, double max,
                      const std::string& placeholder, const std::string& help) {
  const auto set = [=](const std::string& text) {
    const Values parts = split(text, ',');
    if (parts.size() != field.size())
      throw UsageError("-{} {}: expected {} numbers separated by commas", name, text, field.size());
    for (size_t i = 0; i < parts.size(); ++i) field[i] = static_cast<float>(parse_in_range(name, parts[i], min, max));
  };
  const auto get = [field] {
    Values parts;
    for (const float value : field) parts.push_back(fmt::format("{}", value));
    return Values{join(parts, ",")};
  };
  return {name, Kind::kText, placeholder, help, set, get};
}

Option indexed_option(const std::string& name, const Values& choices, const std::string& help,
                      const std::function<void(int)>& set, const std::function<int()>& get) {
  Option option{name,
                Kind::kChoice,
                "NAME",
                help,
                [=](const std::string& text) { set(parse_choice(name, text, choices)); },
                [=] { return Values{choices.at(get())}; }};
  option.choices = choices;
  return option;
}

}  // namespace smashpost
