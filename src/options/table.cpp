#include "options/table.h"

#include "options/special.h"

namespace smashpost {
namespace {

std::vector<Option> colour_options(Settings& s) {
  return {
      file_option("lut", s.lut.any, "A LUT. A .nutexb goes to the stage slot and any other file to the display slot"),
      file_option("stage-lut", s.lut.stage, "A LUT in any format, inside the game's final pass"),
      file_option("display-lut", s.lut.display, "A LUT in any format, on the finished sRGB picture"),
      choice_option("lut-layout", s.lut.layout, kImageLayoutNames, "How a LUT image is laid out"),
      choice_option("lut-interpolation", s.lut.interpolation, std::array{"tetrahedral", "trilinear"},
                    "For the display LUT. A stage LUT is always trilinear, as on the console"),
      number_option("lut-strength", s.lut.strength, 0, 1,
                    "Blend from the picture without the LUTs (0) to the picture with them (1)"),
      choice_option("source", s.source, kSourceNames,
                    "What the frames are. auto is linear for float or linear-tagged input, else gameplay"),
      hud_option(s.hud,
                 "Pixels to leave untouched: off, a mask image (white is kept), or X,Y,W,H rectangles joined by +"),
  };
}

std::vector<Option> bloom_options(BloomSettings& s) {
  return {
      choice_option("bloom", s.mode, kBloomNames, "auto is game for linear and render sources, and off for gameplay"),
      automatic_option("bloom-strength", s.strength, 0, 100, "Scales the added light. auto is 1"),
      automatic_option("bloom-threshold", s.threshold, 0, 1000, "The linear level where bloom starts. auto is 0.4625"),
  };
}

std::vector<Option> engine_options(Settings& s) {
  return {
      choice_option("backend", s.backend, kBackendNames,
                    "auto takes a hardware GPU, else the CPU path if it covers the chain, else software Vulkan"),
      text_option("device", s.device, "NAME",
                  "A Vulkan device, by its number or part of its name in `smashpost devices`"),
      integer_option("threads", s.threads, 0, 256, "Threads for the CPU path and the codecs. 0 is one a core"),
  };
}

}  // namespace

OptionTable processing_options(Settings& settings) {
  OptionTable table;
  table.add("Source and LUTs", colour_options(settings));
  table.add("Bloom", bloom_options(settings.bloom));
  table.add("Engine", engine_options(settings));
  return table;
}

Settings resolve_settings(const std::vector<Assignment>& assignments, const Log& /*log*/) {
  Settings settings;
  const OptionTable table = processing_options(settings);
  for (const Assignment& assignment : assignments) table.at(assignment.name).set(assignment.value);
  return settings;
}

std::vector<std::string> files_named_by(Settings settings) {
  std::vector<std::string> files;
  const OptionTable table = processing_options(settings);
  for (const Option& option : table.rows()) {
    if (option.kind != Option::Kind::kFile) continue;
    for (const std::string& file : option.get()) files.push_back(file);
  }
  if (!settings.hud.mask.empty()) files.push_back(settings.hud.mask);
  return files;
}

}  // namespace smashpost
