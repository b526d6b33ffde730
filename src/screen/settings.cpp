#include "screen/settings.h"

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

}  // namespace

Option HudSettings::option() {
  const auto set = [this](const std::string& text) {
    *this = {mask_file(text), {}, text == "auto"};
    if (text.empty() || text == "off" || automatic || !mask.empty()) return;
    for (const std::string& part : split(text, '+')) rectangles.push_back(parse_rectangle(part));
  };
  const auto get = [this] {
    if (automatic) return Values{"auto"};
    if (!mask.empty()) return Values{mask};
    Values parts;
    for (const Rectangle& r : rectangles)
      parts.push_back(fmt::format("{},{},{},{}", r.x, r.y, r.size.width, r.size.height));
    return Values{parts.empty() ? "off" : join(parts, "+")};
  };
  Option row{
      "hud",  Option::Kind::kText,
      "MASK", "Pixels to leave untouched: off, auto, a mask image (white is kept), or X,Y,W,H rectangles joined by +",
      set,    get};
  row.with_paths = [](const std::string& text, const Option::PathChange& change) {
    return mask_file(text).empty() ? text : change(text);
  };
  return row;
}

}  // namespace smashpost
