#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/image.h"

namespace smashpost {

/// One row of an option table, bound to the field it fills. A bad value is a UsageError that names the option.
struct Option {
  using PathChange = std::function<std::string(const std::string&)>;
  enum class Kind { kFlag, kInteger, kNumber, kChoice, kText, kFile };

  std::string name;  ///< As on the command line, without the dash.
  Kind kind = Kind::kText;
  std::string placeholder;  ///< Stands for the value in help, such as `FILE`.
  std::string help;
  std::function<void(const std::string&)> set;
  /// The field's values as set() takes them: none when unset, several when repeated.
  std::function<std::vector<std::string>()> get;
  double min = 0;
  double max = 0;
  std::vector<std::string> choices{};
  bool repeatable = false;
  std::string group{};  ///< The heading it is listed under.
  /// A value, with each path that is in it put through a PathChange.
  std::function<std::string(const std::string&, const PathChange&)> with_paths = [](const std::string& text,
                                                                                    const PathChange&) { return text; };

  /// The field's first value, or empty.
  [[nodiscard]] std::string value() const;
};

/// A value given for an option, by the option's own name.
struct Assignment {
  std::string name;
  std::string value;

  bool operator==(const Assignment&) const = default;
};

class OptionTable {
 public:
  /// They go after the rows of `group` whose names start with the same word as the first of them, or else at its end.
  void add(const std::string& group, std::vector<Option> options);

  /// Takes `_` for `-`, and American spellings. Null when there is no such option.
  [[nodiscard]] const Option* find(std::string_view name) const;
  /// An unknown name is a UsageError that offers the nearest one.
  [[nodiscard]] const Option& at(std::string_view name) const;
  [[nodiscard]] const std::vector<Option>& rows() const { return rows_; }
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  std::vector<Option> rows_;
};

double parse_in_range(const std::string& option, const std::string& text, double min, double max);
int parse_choice(const std::string& option, const std::string& text, const std::vector<std::string>& choices);
/// Seconds, or `[HH:]MM:SS[.m]`, or a number with `s`, `ms` or `us`, as FFmpeg takes them.
double parse_time(const std::string& option, const std::string& text);

Option flag_option(const std::string& name, bool& field, const std::string& help);
Option integer_option(const std::string& name, int& field, int min, int max, const std::string& help);
Option number_option(const std::string& name, float& field, double min, double max, const std::string& help);
/// A number, or `auto` for none.
Option automatic_option(const std::string& name, std::optional<float>& field, double min, double max,
                        const std::string& help);
Option time_option(const std::string& name, double& field, const std::string& help);
Option text_option(const std::string& name, std::string& field, const std::string& placeholder,
                   const std::string& help);
Option file_option(const std::string& name, std::string& field, const std::string& help);
Option files_option(const std::string& name, std::vector<std::string>& field, const std::string& help);
/// With `may_keep_shape`, one side may be -N, which stands for the multiple of N that best keeps the picture's shape.
Option size_option(const std::string& name, Size& field, const std::string& help, bool may_keep_shape = false);
/// A fixed count of numbers between commas.
Option numbers_option(const std::string& name, std::span<float> field, double min, double max,
                      const std::string& placeholder, const std::string& help);
Option indexed_option(const std::string& name, const std::vector<std::string>& choices, const std::string& help,
                      const std::function<void(int)>& set, const std::function<int()>& get);

/// `names` spells the enumerators in order.
template <typename Enum, typename Names>
Option choice_option(const std::string& name, Enum& field, const Names& names, const std::string& help) {
  return indexed_option(
      name, {names.begin(), names.end()}, help, [&field](int index) { field = static_cast<Enum>(index); },
      [&field] { return static_cast<int>(field); });
}

}  // namespace smashpost
