#include "config/retime_settings.h"

#include <cmath>
#include <map>

#include "base/error.h"
#include "base/text.h"
#include "options/settings.h"

namespace smashpost {
namespace {

/// The largest numerator or denominator, as in FFmpeg.
constexpr int kLargestTerm = 1'001'000;

/// By continued fractions.
Rate nearest_fraction(double value) {
  std::array<double, 2> frames{0, 1};
  std::array<double, 2> seconds{1, 0};
  for (double rest = value; std::abs(frames[1] - value * seconds[1]) > 1e-9; rest = 1 / (rest - std::floor(rest))) {
    const double next_frames = std::floor(rest) * frames[1] + frames[0];
    const double next_seconds = std::floor(rest) * seconds[1] + seconds[0];
    if (std::max(next_frames, next_seconds) > kLargestTerm) break;
    frames = {frames[1], next_frames};
    seconds = {seconds[1], next_seconds};
  }
  return {static_cast<int>(frames[1]), static_cast<int>(seconds[1])};
}

/// Numbers with `/`, `:` or `*` between them. It is 0 for anything else.
double product_of(std::string_view text) {
  const size_t sign = text.find_last_of("/:*");
  const double last = parse_number(trim(text.substr(sign + 1))).value_or(0);
  if (sign == std::string_view::npos || last <= 0) return last;
  return product_of(text.substr(0, sign)) * (text[sign] == '*' ? last : 1 / last);
}

Option rate_option(const std::string& name, std::string& field, int most, const std::string& help) {
  Option option = text_option(name, field, "RATE", help);
  option.set = [=, &field](const std::string& text) {
    if (!text.empty()) Rate::parse(name, text, most);
    field = text;
  };
  return option;
}

}  // namespace

Rate Rate::parse(const std::string& option, const std::string& text, int most) {
  static const std::map<std::string, Rate> kNamed{
      {"ntsc", {30000, 1001}}, {"qntsc", {30000, 1001}}, {"sntsc", {30000, 1001}}, {"pal", {25, 1}},
      {"qpal", {25, 1}},       {"spal", {25, 1}},        {"film", {24, 1}},        {"ntsc-film", {24000, 1001}}};
  if (const auto named = kNamed.find(text); named != kNamed.end()) return named->second;
  const double value = product_of(text);
  if (value < 1.0 / kLargestTerm || value > most)
    throw UsageError("-{} {}: expected a frame rate above 0 and up to {}, such as 60 or 60000/1001", option, text,
                     most);
  return nearest_fraction(value);
}

std::vector<Option> RetimeSettings::options() {
  return {rate_option("r", repeat, kLargestTerm,
                      "Gives the output this constant frame rate, by repeating or dropping frames")};
}

std::optional<Rate> RetimeSettings::output_rate(Rate /*input*/) const {
  return repeat.empty() ? std::nullopt : std::optional(Rate::parse("r", repeat, kLargestTerm));
}

}  // namespace smashpost
