#include "frei0r/parameters.h"

#include <map>
#include <vector>

#include "base/text.h"
#include "options/migration.h"
#include "options/option_string.h"

namespace smashpost::filters {
namespace {

/// `-lut-strength 0.5 -aa fxaa`, which has no `=` for MLT to take for a keyframe.
void apply_words(const std::string& text, const Instance& instance) {
  const std::vector<std::string> words = split_words(text);
  std::map<std::string, std::string> values;
  for (auto word = words.begin(); word != words.end(); ++word) {
    const std::string name = word->substr(std::min(word->find_first_not_of('-'), word->size()));
    const smashpost_option_info* option = find_option(name);
    const bool last = word + 1 == words.end();
    const bool bare = option != nullptr && option->kind == SMASHPOST_OPTION_FLAG && (last || word[1].starts_with('-'));
    if (last && !bare) throw std::runtime_error("\"" + *word + "\" is not an option with its value");
    std::string& value = values[name];
    if (option == nullptr || option->repeatable == 0) value.clear();
    if (!value.empty()) value += '|';
    value += bare ? "1" : *++word;
  }
  for (const auto& [name, value] : values) instance.set(name, migrated_value(name, value));
}

}  // namespace

Values default_values() {
  Values values;
  for (size_t i = 0; i < values.size(); ++i) {
    if (const smashpost_option_info* option = find_option(kParameters[i].name)) values[i] = option->default_value;
  }
  return values;
}

void apply_values(const Values& values, const Instance& instance) {
  // One at its default is left unset, so that a config file can set it.
  const Values defaults = default_values();
  for (size_t i = 0; i < values.size(); ++i) {
    if (i == kOptions || (kParameters[i].mlt_name != nullptr && values[i] == defaults[i])) continue;
    instance.set(kParameters[i].name, values[i] == defaults[i] ? "" : migrated_value(kParameters[i].name, values[i]));
  }
  const std::string text(trim(values[kOptions]));
  try {
    if (text.find('=') == std::string::npos || text.starts_with('-')) {
      apply_words(text, instance);
    } else {
      for (const auto& [name, value] : parse_option_string(text))
        instance.check(smashpost_set_option(instance.get(), name.c_str(), migrated_value(name, value).c_str()));
    }
  } catch (const std::runtime_error& error) {
    throw std::runtime_error(std::string("options: ") + error.what() +
                             " (MLT takes = for a keyframe, so write them as -lut-strength 0.5 -aa fxaa)");
  }
  instance.check(smashpost_apply_options(instance.get()));
}

}  // namespace smashpost::filters
