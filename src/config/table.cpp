#include "config/table.h"

#include "options/effects.h"
#include "options/special.h"

namespace smashpost {
namespace {

std::vector<Option> colour_options(Settings& s) {
  return {
      file_option("lut", s.lut.any, "A LUT. A .nutexb goes to the stage slot and any other file to the display slot"),
      file_option("stage-lut", s.lut.stage, "A LUT in any format, inside the game's final pass"),
      file_option("display-lut", s.lut.display, "A LUT in any format, on the finished sRGB picture"),
      file_option("log-lut", s.lut.log, "A LUT ahead of the tone step, which takes and gives the ACEScct curve"),
      file_option("baked-lut", s.lut.baked, "The stage LUT that a capture was made with, if not the default one"),
      lut_at_option(s.lut.cues, "From that time in the output, FILE takes the place of -lut. off is no LUT"),
      time_option("lut-fade", s.lut.fade, "How long each -lut-at cross-fades, starting at its time"),
      choice_option("lut-layout", s.lut.layout, kImageLayoutNames, "How a LUT image is laid out"),
      choice_option("lut-interpolation", s.lut.interpolation, std::array{"tetrahedral", "trilinear"},
                    "For the display LUT. A stage LUT is always trilinear, as on the console"),
      number_option("lut-strength", s.lut.strength, 0, 1,
                    "Blend from the picture without the LUTs (0) to the picture with them (1)"),
      choice_option("source", s.source, kSourceNames,
                    "What the frames are. auto is linear for float or linear-tagged input, else gameplay"),
      hud_option(
          s.hud,
          "Pixels to leave untouched: off, auto, a mask image (white is kept), or X,Y,W,H rectangles joined by +"),
  };
}

std::vector<Option> antialiasing_options(Settings& s) {
  return {
      choice_option("aa", s.aa.mode, kAaNames, "Anti-aliasing"),
      size_option("size", s.aa.size,
                  "The output's size. Larger with -aa taa is temporal upscaling; smaller is a supersample resolve"),
      number_option("taa-sharpen", s.aa.taa_sharpen, 0, 1, "Sharpens TAA's result, and not its history"),
      number_option("fxaa-subpixel", s.aa.fxaa_subpixel, 0, 1, "How much FXAA softens detail thinner than a pixel"),
      choice_option("jitter", s.motion.jitter, std::array{"none", "halton"},
                    "halton: the capture was rendered with the 8-frame Halton(2,3) offsets"),
      choice_option("flow-quality", s.motion.quality, std::array{"fast", "balanced", "best"},
                    "How finely motion is estimated"),
      file_option(
          "motion", s.motion.vectors,
          "A video or sequence of the engine's motion vectors: red is right and green is down, since the frame before"),
      choice_option("motion-units", s.motion.units, std::array{"pixels", "uv"},
                    "The vectors' unit. uv is the frame's width and height"),
      numbers_option("motion-scale", s.motion.scale, -1e5, 1e5, "X,Y",
                     "Multiplies the vectors; 1,-1 is for an engine whose y is up"),
      choice_option("debug-view", s.view, std::array{"off", "flow", "confidence"},
                    "Show the estimated motion in place of the picture"),
  };
}

std::vector<Option> engine_options(Settings& s) {
  return {
      file_option("config", s.config,
                  "A Dagon render.conf, or one of smashpost's own options. The command line overrides it"),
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

  table.add("Anti-aliasing and motion", antialiasing_options(settings));
  add_effect_options(table, settings);
  table.add("Engine", engine_options(settings));
  return table;
}

std::vector<std::string> files_named_by(Settings settings) {
  std::vector<std::string> files;
  const OptionTable table = processing_options(settings);
  for (const Option& option : table.rows()) {
    for (const std::string& value : option.get()) files.push_back(option.path_in(value));
  }
  std::erase(files, "");
  return files;
}

}  // namespace smashpost
