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
constexpr int kFastestMadeRate = 1000;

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

Rate Rate::nearest(double value) { return nearest_fraction(std::clamp<double>(value, 1e-3, kLargestTerm)); }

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
  constexpr double kSlowest = 0.01;
  constexpr double kFastest = 100;
  const Option speed_option{
      "speed",
      Option::Kind::kNumber,
      "X",
      "Play this many times as fast. For example, 0.25 gives slow motion with new frames in between. The sound keeps "
      "its pitch.",
      [this](const std::string& text) { speed = parse_in_range("speed", text, kSlowest, kFastest); },
      [this] { return std::vector{fmt::format("{}", speed)}; },
      kSlowest,
      kFastest};
  return {rate_option("r", repeat, kLargestTerm,
                      "Give the output this constant frame rate, by repeating or dropping frames."),
          rate_option(
              "interpolate", interpolate, kFastestMadeRate,
              "Give the output this frame rate, which may be up to 1000, by making new frames that follow the motion."),
          speed_option,
          automatic_option("shutter", shutter, 0, 360,
                           "Add motion blur when the output has fewer frames than the input. The value is a shutter "
                           "angle in degrees, so 360 blurs over a frame's whole time. auto is 180 when -interpolate "
                           "lowers the frame rate, and 0 otherwise.")};
}

void RetimeSettings::check() const {
  if (!repeat.empty() && !interpolate.empty())
    throw UsageError("-r and -interpolate both set the output's frame rate; give only one of them");
  if (shutter && !makes_frames()) throw UsageError("-shutter needs -interpolate or -speed, as in -interpolate 30");
  if (!repeat.empty() && makes_frames()) Rate::parse("r", repeat, kFastestMadeRate);
}

std::optional<Rate> RetimeSettings::output_rate(Rate input) const {
  if (!interpolate.empty()) return Rate::parse("interpolate", interpolate, kFastestMadeRate);
  if (!repeat.empty()) return Rate::parse("r", repeat, kLargestTerm);
  return makes_frames() ? std::optional(input) : std::nullopt;
}

double RetimeSettings::open_seconds(double rate, double duration) const {
  constexpr double kLower = 0.99;  // So that 60 to 59.94 is no lower rate.
  constexpr double kMostFrames = 8;
  if (rate * duration > kLower) return 0;
  const double degrees = shutter.value_or(rate * duration * speed > kLower ? 0 : 180);
  return std::min(degrees / 360 / rate, kMostFrames * duration);
}

}  // namespace smashpost
