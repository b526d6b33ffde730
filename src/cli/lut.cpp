#include <fmt/format.h>

#include "base/limits.h"
#include "cli/commands.h"
#include "config/lut_settings.h"
#include "config/table.h"
#include "jobs/pictures/pictures.h"
#include "lut/fit.h"
#include "lut/load.h"
#include "lut/save.h"
#include "screen/settings.h"

namespace smashpost::cli {
namespace {

/// What the `lut` commands share: their options, and reading and writing a LUT.
class LutCommand {
 public:
  /// `names` stand for its files. `taken` lists the processing options that apply.
  LutCommand(const std::string& name, const Words& names, const std::string& help, const Words& taken,
             const Words& words, Console& console)
      : log(console.log()) {
    Arguments arguments(fmt::format("smashpost lut {} {}\n\n{}", name, fmt::join(names, " "), help), console);
    if (!taken.empty()) arguments.take_processing_options(taken);
    const bool writes_lut = names.back() == "OUT";
    if (writes_lut) {
      arguments.table().add(
          "Writing a LUT",
          {integer_option("size", output_.size, 0, kMaxCubeSize,
                          "Nodes a side. 0 keeps the LUT's own where the format allows"),
           choice_option("out-layout", output_.layout, kImageLayoutNames,
                         "A PNG's layout. auto is tiles for 64 nodes, else smush"),
           choice_option("bits", output_.sixteen_bits, std::array{"8", "16"}, "A PNG's bits a channel")});
    }
    files = arguments.parse(words, names);
    recipe = arguments.recipe();
    overwrite = Overwrite(arguments.overwrite(), files_named_by(recipe.settings));
    for (size_t i = 0; i + 1 < files.size(); ++i) overwrite.protect(files[i]);
    if (writes_lut && size_for(0) > 0) overwrite.check(files.back());  // Before any slow work.
  }

  [[nodiscard]] ParsedLut read() const {
    return load_lut(files.front(), recipe.settings.of<LutSettings>().reading, log);
  }
  [[nodiscard]] BakedLut baked() const {
    return BakedLut::load(recipe.settings.of<LutSettings>().baked, recipe.settings.of<LutSettings>().reading, log);
  }
  [[nodiscard]] int size_for(int own_size) const { return output_.size_for(files.back(), own_size); }

  /// Returns the exit code.
  [[nodiscard]] int write(const Lut& lut) const {
    write_file(files.back(), encode_lut(lut, files.back(), output_, log), overwrite);
    log.info("wrote {}", files.back());
    return 0;
  }

  Log log;
  Words files;
  Recipe recipe;
  Overwrite overwrite{false};

 private:
  LutOutput output_;
};

std::string triple(Rgb c) { return fmt::format("{:.4f} {:.4f} {:.4f}", c.r, c.g, c.b); }

std::string describe_table(const std::string& name, const std::string& size, const Domain& domain,
                           const std::vector<Rgb>& values) {
  const auto extreme = [&](auto pick) {
    Rgb result = values.front();
    for (const Rgb& value : values)
      result = {pick(result.r, value.r), pick(result.g, value.g), pick(result.b, value.b)};
    return triple(result);
  };
  return fmt::format("{}: {}\n  inputs: {} to {}\n  values: {} to {}\n", name, size, triple(domain.min),
                     triple(domain.max), extreme([](float a, float b) { return std::min(a, b); }),
                     extreme([](float a, float b) { return std::max(a, b); }));
}

/// The pixels of both pictures, less the HUD's.
std::vector<Observation> pair_up(const LutCommand& command) {
  Recipe recipe;
  ScreenSettings screen = command.recipe.settings.of<ScreenSettings>();
  if (!screen.hud.given) screen.hud = HudSettings::parse("game");
  recipe.settings.backend = BackendChoice::kCpu;
  Snapshot first(command.files[0], recipe, command.log);
  const Image<Rgb> before = first.render(recipe.settings, Snapshot::Values::kDisplay);
  const Image<Rgb> after =
      Snapshot(command.files[1], recipe, command.log).render(recipe.settings, Snapshot::Values::kDisplay);
  if (after.size() != before.size()) {
    throw Error("{}: it is {}x{} and {} is {}x{}; the edit must not crop or scale the screenshot", command.files[1],
                after.width, after.height, command.files[0], before.width, before.height);
  }
  recipe.settings.of<ScreenSettings>() = screen;
  const Mask kept = first.mask(recipe.settings);
  std::vector<Observation> pixels;
  for (size_t i = 0; i < before.pixels.size(); ++i) {
    if (kept.pixels[i] == 0) pixels.push_back({before.pixels[i], after.pixels[i]});
  }
  if (pixels.empty()) throw Error("{}: -hud leaves no pixel to learn from", command.files[0]);
  return pixels;
}

}  // namespace

int run_lut_info(const Words& words, Console& console) {
  const LutCommand command("info", {"FILE"}, "Says what a LUT file holds.", {"lut-layout", "lut-row"}, words, console);
  const auto [lut, format] = command.read();
  std::string text =
      fmt::format("format: {}\nslot for -lut: {}\n", format, is_stage_lut_name(command.files[0]) ? "stage" : "display");
  if (lut.shaper)
    text += describe_table("curves", fmt::format("{} entries", lut.shaper->entries.size()), lut.shaper->domain,
                           lut.shaper->entries);
  if (lut.cube)
    text += describe_table("cube", fmt::format("{0}x{0}x{0}", lut.cube->size), lut.cube->domain, lut.cube->nodes);
  for (const float level : {0.0F, 0.5F, 1.0F})
    text += fmt::format("grey {:.1f} gives: {}\n", level, triple(lut.apply(grey(level), Interpolation::kTrilinear)));
  write_output("-", text, command.overwrite);
  return 0;
}

int run_lut_neutral(const Words& words, Console& console) {
  const LutCommand command("neutral", {"OUT"}, "Writes the LUT that gives each colour back.", {}, words, console);
  if (is_stage_lut_name(command.files[0]))
    command.log.info("the game's default LUT is not neutral, so this one changes the picture slightly");
  return command.write({std::nullopt, Lut3d::identity(command.size_for(kStageLutSize))});
}

int run_lut_convert(const Words& words, Console& console) {
  const LutCommand command("convert", {"IN", "OUT"}, "Writes the same values in another format.",
                           {"lut-layout", "lut-row"}, words, console);
  return command.write(command.read().lut);
}

int run_lut_correct(const Words& words, Console& console) {
  const LutCommand command("correct", {"EDIT", "OUT"},
                           "Turns a LUT that edits a screenshot into the stage LUT that shows the same in the game.",
                           {"lut-layout", "lut-row", "baked-lut"}, words, console);
  return command.write(
      {std::nullopt, stage_lut_showing(command.read().lut, command.baked(), command.size_for(kStageLutSize))});
}

int run_lut_display(const Words& words, Console& console) {
  const LutCommand command(
      "display", {"STAGE", "OUT"},
      "Turns a stage LUT into one that makes OBS or Resolve show the console's result on a capture.",
      {"lut-layout", "lut-row", "baked-lut"}, words, console);
  if (is_stage_lut_name(command.files[1]))
    throw UsageError("{}: a .nutexb is a stage LUT; write a .cube or a .png", command.files[1]);
  return command.write({std::nullopt, display_lut_showing(command.read().lut, command.baked(), command.size_for(65))});
}

int run_lut_fit(const Words& words, Console& console) {
  const LutCommand command(
      "fit", {"BEFORE", "AFTER", "OUT"},
      "Learns a LUT from a screenshot and its edited copy: a stage LUT for a .nutexb, else a display LUT. "
      "Smash's HUD is left out, unless -hud says otherwise.",
      {"lut-layout", "lut-row", "baked-lut", "hud", "game"}, words, console);
  const std::vector<Observation> pixels = pair_up(command);
  const int size = command.size_for(0);
  const Fit fit = is_stage_lut_name(command.files[2]) ? fit_stage_lut(pixels, command.baked(), size)
                                                      : fit_display_lut(pixels, size);
  command.log.info("mean error {:.2f} over 255, on {} pixels", fit.mean_error, pixels.size());
  if (fit.mean_error > 2.5 || fit.share_far > 0.01) {
    command.log.warn(
        "{}: the edit is not a pure colour change ({:.1f}% of its pixels are far off); no LUT can blur, paint or "
        "vignette, and -hud leaves areas out",
        command.files[1], fit.share_far * 100);
  }
  return command.write({std::nullopt, fit.cube});
}

int run_lut_plot(const Words& words, Console& console) {
  const LutCommand command("plot", {"FILE", "OUT.png"}, "Draws a LUT's cube, slices and grey-axis curves.",
                           {"lut-layout", "lut-row"}, words, console);
  require_extension(command.files[1], ".png");
  write_file(command.files[1], pictures::plot_lut(command.read().lut), command.overwrite);
  command.log.info("wrote {}", command.files[1]);
  return 0;
}

}  // namespace smashpost::cli
