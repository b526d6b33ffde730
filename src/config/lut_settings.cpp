#include "config/lut_settings.h"

#include "base/error.h"

namespace smashpost {
namespace {

std::string cue_file(const std::string& text) {
  const std::string file = text.substr(text.find('=') + 1);
  return file == "off" ? "" : file;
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
    std::vector<std::string> values;
    values.reserve(field.size());
    for (const LutCue& cue : field)
      values.push_back(fmt::format("{}={}", cue.time, cue.file.empty() ? "off" : cue.file));
    return values;
  };
  Option option{"lut-at", Option::Kind::kText, "TIME=FILE", help, set, get};
  option.repeatable = true;
  option.with_paths = [](const std::string& text, const Option::PathChange& change) {
    const std::string file = cue_file(text);
    return file.empty() ? text : text.substr(0, text.size() - file.size()) + change(file);
  };
  return option;
}

}  // namespace

std::vector<Option> LutSettings::options() {
  return {
      file_option("lut", any, "A LUT. A .nutexb goes to the stage slot and any other file to the display slot"),
      file_option("stage-lut", stage, "A LUT in any format, inside the game's final pass"),
      file_option("display-lut", display, "A LUT in any format, on the finished sRGB picture"),
      file_option("log-lut", log, "A LUT ahead of the tone step, which takes and gives the ACEScct curve"),
      file_option("baked-lut", baked, "The stage LUT that a capture was made with, if not the default one"),
      lut_at_option(cues, "From that time in the output, FILE takes the place of -lut. off is no LUT"),
      time_option("lut-fade", fade, "How long each -lut-at cross-fades, starting at its time"),
      choice_option("lut-layout", reading.layout, kImageLayoutNames, "How a LUT image is laid out"),
      integer_option("lut-row", reading.row, 1, 4096,
                     "Which LUT of an image that stacks several, as ReShade's MultiLUT does"),
      choice_option("lut-interpolation", interpolation, std::array{"tetrahedral", "trilinear"},
                    "For the display LUT. A stage LUT is always trilinear, as on the console"),
      number_option("lut-strength", strength, 0, 1,
                    "Blend from the picture without the LUTs (0) to the picture with them (1)"),
  };
}

}  // namespace smashpost
