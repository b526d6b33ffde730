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
      file_option("lut", any,
                  "Apply a LUT. A .nutexb, or a file that smashpost has marked as one, is used as a stage LUT. Any "
                  "other file is used as a display LUT. With "
                  "the folder of a mod pack, each match gets the LUT of its own stage."),
      file_option("stage-lut", stage,
                  "Use a file of any format as a stage LUT, which is applied inside the game's final pass as the "
                  "console applies it."),
      file_option("display-lut", display,
                  "Use a file of any format as a display LUT, which is applied to the finished sRGB picture as a video "
                  "editor applies it."),
      file_option(
          "log-lut", log,
          "Apply a LUT before tone mapping. Its input and its output are both encoded with the ACEScct log curve."),
      file_option(
          "baked-lut", baked,
          "Name the stage LUT that the game was using when the footage was recorded, if that was not the default one."),
      lut_at_option(
          cues, "From this time in the output, use FILE in place of the -lut file. Give off as the file for no LUT."),
      time_option(
          "lut-fade", fade,
          "Cross-fade to each -lut-at file over this length of time. The fade begins at the time that -lut-at gives."),
      choice_option("lut-layout", reading.layout, kImageLayoutNames,
                    "Say how the colours are arranged in a LUT that is stored as an image."),
      integer_option("lut-row", reading.row, 1, 4096,
                     "Choose one LUT from an image that stacks several, as ReShade's MultiLUT does. The top one is 1."),
      choice_option(
          "lut-interpolation", interpolation, std::array{"tetrahedral", "trilinear"},
          "Choose how the display LUT is interpolated. A stage LUT is always trilinear, as it is on the console."),
      number_option("lut-strength", strength, 0, 1,
                    "Blend between the picture without the LUTs, at 0, and the picture with them, at 1."),
  };
}

}  // namespace smashpost
