#include "options/special.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/text.h"

namespace smashpost {
namespace {

using Values = std::vector<std::string>;

Rectangle parse_rectangle(const std::string& text) {
  const Values parts = split(text, ',');
  if (parts.size() != 4) throw UsageError("-hud {}: a rectangle is X,Y,W,H in pixels", text);
  const auto number = [&](size_t i, int min) {
    return static_cast<int>(parse_in_range("hud", parts[i], min, kMaxFrameSide));
  };
  return {number(0, 0), number(1, 0), {number(2, 1), number(3, 1)}};
}

std::string mask_file(const std::string& text) {
  const bool rectangles = text.find_first_not_of("0123456789,+- ") == std::string::npos && !file_exists(text);
  return text == "off" || text == "auto" || rectangles ? "" : text;
}

std::string cue_file(const std::string& text) {
  const std::string file = text.substr(text.find('=') + 1);
  return file == "off" ? "" : file;
}

}  // namespace

Option automatic_option(const std::string& name, std::optional<float>& field, double min, double max,
                        const std::string& help) {
  const auto set = [=, &field](const std::string& text) {
    field.reset();
    if (lower_case(text) != "auto") field = static_cast<float>(parse_in_range(name, text, min, max));
  };
  return {name, Option::Kind::kText,
          "X",  help,
          set,  [&field] { return Values{field ? fmt::format("{}", *field) : "auto"}; },
          min,  max};
}

Option lut_at_option(std::vector<LutCue>& field, const std::string& help) {
  const auto set = [&field](const std::string& text) {
    const size_t equals = text.find('=');
    if (equals == std::string::npos || equals + 1 == text.size())
      throw UsageError("-lut-at {}: expected SECONDS=FILE", text);
    const double time = parse_time("lut-at", text.substr(0, equals));
    field.insert(std::partition_point(field.begin(), field.end(), [&](const LutCue& cue) { return cue.time <= time; }),
                 {time, cue_file(text)});
  };
  const auto get = [&field] {
    Values values;
    for (const LutCue& cue : field)
      values.push_back(fmt::format("{}={}", cue.time, cue.file.empty() ? "off" : cue.file));
    return values;
  };
  Option option{"lut-at", Option::Kind::kText, "TIME=FILE", help, set, get};
  option.repeatable = true;
  option.path_in = cue_file;
  return option;
}

Option hud_option(HudSettings& field, const std::string& help) {
  const auto set = [&field](const std::string& text) {
    field = {};
    field.automatic = text == "auto";
    field.mask = mask_file(text);
    if (text.empty() || text == "off" || field.automatic || !field.mask.empty()) return;
    for (const std::string& part : split(text, '+')) field.rectangles.push_back(parse_rectangle(part));
  };
  const auto get = [&field] {
    if (field.automatic) return Values{"auto"};
    if (!field.mask.empty()) return Values{field.mask};
    Values parts;
    for (const Rectangle& r : field.rectangles)
      parts.push_back(fmt::format("{},{},{},{}", r.x, r.y, r.size.width, r.size.height));
    return Values{parts.empty() ? "off" : join(parts, "+")};
  };
  Option option{"hud", Option::Kind::kText, "MASK", help, set, get};
  option.path_in = mask_file;
  return option;
}

}  // namespace smashpost
