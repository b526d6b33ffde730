#include <fmt/format.h>

#include "base/limits.h"
#include "cli/commands.h"
#include "config/lut_settings.h"
#include "config/table.h"
#include "jobs/bake_lut.h"
#include "jobs/fit_lut.h"
#include "jobs/pictures/pictures.h"
#include "lut/difference.h"
#include "lut/load.h"
#include "lut/save.h"
#include "lut/stage_lut.h"

namespace smashpost::cli {
namespace {

/// What the `lut` commands share: their options, and reading and writing a LUT.
class LutCommand {
 public:
  /// `names` stand for its files. `taken` lists the processing options that apply.
  LutCommand(const std::string& name, const Words& names, const std::string& help, const Words& taken,
             const Words& words, Console& console, std::vector<Option> own = {})
      : log(console.log()) {
    Arguments arguments(fmt::format("smashpost lut {} {}\n\n{}", name, fmt::join(names, " "), help), console);
    if (!taken.empty()) arguments.take_processing_options(taken);
    const bool writes_lut = names.back() == "OUT";
    if (writes_lut) {
      arguments.table().add(
          "Writing a LUT",
          {integer_option("size", output_.size, 0, kMaxCubeSize,
                          "Set the number of nodes along each side of the LUT. 0 keeps the LUT's own size if the "
                          "format allows it."),
           choice_option("out-layout", output_.layout, kImageLayoutNames,
                         "Choose the layout of a LUT that is written as a PNG. auto writes a 16-node LUT as smush, and "
                         "resamples any other to 64 nodes as tiles. With a -size other than 64, auto is smush."),
           choice_option("bits", output_.sixteen_bits, std::array{"8", "16"},
                         "Choose how many bits each channel of a PNG has.")});
    }
    if (!own.empty()) arguments.table().add("Writing a LUT", std::move(own));
    files = arguments.parse(words, names);
    recipe = arguments.recipe();
    assignments = arguments.assignments();
    overwrite = Overwrite(arguments.overwrite(), files_named_by(recipe.settings));
    for (size_t i = 0; i + 1 < files.size(); ++i) overwrite.protect(files[i]);
    if (writes_lut && size_for(0) > 0) overwrite.check(files.back());  // Before any slow work.
  }

  [[nodiscard]] ParsedLut read(size_t index = 0) const {
    return load_lut(files[index], recipe.settings.of<LutSettings>().reading, log);
  }
  /// Reads the first file for a command that takes only one kind. `other_way` is for a file that states the other.
  [[nodiscard]] Lut read_as(LutKind kind, const char* other_way) const {
    const ParsedLut parsed = read();
    if (stated_kind_of(files[0]).value_or(kind) != kind) throw UsageError("{}: {}", files[0], other_way);
    return parsed.lut;
  }

  [[nodiscard]] BakedLut baked() const {
    return BakedLut::load(recipe.settings.of<LutSettings>().baked, recipe.settings.of<LutSettings>().reading, log);
  }
  [[nodiscard]] int size_for(int own_size) const { return output_.size_for(files.back(), own_size); }

  /// Returns the exit code.
  [[nodiscard]] int write(const Lut& lut, std::optional<LutKind> kind) const {
    write_file(files.back(), encode_lut(lut, kind, files.back(), output_, log), overwrite);
    log.info("wrote {}", files.back());
    return 0;
  }

  Log log;
  Words files;
  std::vector<Assignment> assignments;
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

/// What a LUT makes of each colour of a capture. The result refers to both arguments.
Look look_on_capture(const Lut& lut, bool is_stage, const BakedLut& baked) {
  if (is_stage) return [&](Rgb shown) { return shown_with(lut, baked.ungrade(graded_for(shown))); };
  return [&](Rgb shown) { return lut.apply(shown, Interpolation::kTetrahedral); };
}

}  // namespace

int run_lut_info(const Words& words, Console& console) {
  const LutCommand command("info", {"FILE"}, "Says what a LUT file holds.", {"lut-layout", "lut-row"}, words, console);
  const ParsedLut parsed = command.read();
  const Lut& lut = parsed.lut;
  std::string text = fmt::format("format: {}\nslot for -lut: {}\n", parsed.format,
                                 is_stage_lut(command.files[0]) ? "stage" : "display");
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
  if (is_nutexb_name(command.files[0]))
    command.log.info("the game's default LUT is not neutral, so this one changes the picture slightly");
  return command.write({std::nullopt, Lut3d::identity(command.size_for(kStageLutSize))},
                       kind_to_save_as(command.files[0]));
}

int run_lut_convert(const Words& words, Console& console) {
  int given = 0;
  const LutCommand command(
      "convert", {"IN", "OUT"},
      "Writes a LUT in another format, in which -lut shows the same picture. A .nutexb is always a "
      "stage LUT of 16 nodes a side, so a display LUT is corrected on its way into one.",
      {"lut-layout", "lut-row", "baked-lut"}, words, console,
      {choice_option("kind", given, std::array{"auto", "stage", "display"},
                     "Say which kind of LUT the input is, where its file does not.")});
  const std::string& from = command.files[0];
  const std::string& to = command.files[1];
  const ParsedLut source = command.read();
  std::optional<LutKind> kind = given > 0 ? static_cast<LutKind>(given - 1) : stated_kind_of(from);
  if (!kind && !source.may_be_stage_lut) kind = LutKind::kDisplay;
  if (!is_nutexb_name(to)) {
    if (kind == LutKind::kStage)
      command.log.info("{}: it is marked as a stage LUT; for OBS or an editor, write one with `smashpost lut display`",
                       to);
    return command.write(source.lut, kind);
  }
  if (!kind) {
    command.log.warn(
        "{}: it is stored like a stage LUT, so its values are kept; if it is a look for screenshots, use `smashpost "
        "lut correct`",
        from);
  }
  if (kind != LutKind::kDisplay) return command.write(source.lut, LutKind::kStage);
  command.log.info(
      "{}: it is a display LUT, so it is corrected for the game as by `smashpost lut correct`; -kind stage keeps its "
      "values",
      from);
  return command.write({std::nullopt, stage_lut_showing(source.lut, command.baked(), kStageLutSize)}, LutKind::kStage);
}

int run_lut_correct(const Words& words, Console& console) {
  const LutCommand command("correct", {"EDIT", "OUT"},
                           "Turns a LUT that edits a screenshot into the stage LUT that shows the same in the game.",
                           {"lut-layout", "lut-row", "baked-lut"}, words, console);
  const Lut edit =
      command.read_as(LutKind::kDisplay, "it is a stage LUT already; `smashpost lut convert` changes its format");
  return command.write({std::nullopt, stage_lut_showing(edit, command.baked(), command.size_for(kStageLutSize))},
                       LutKind::kStage);
}

int run_lut_display(const Words& words, Console& console) {
  const LutCommand command(
      "display", {"STAGE", "OUT"},
      "Turns a stage LUT into one that makes OBS or Resolve show the console's result on a capture.",
      {"lut-layout", "lut-row", "baked-lut"}, words, console);
  if (is_nutexb_name(command.files[1]))
    throw UsageError("{}: a .nutexb is a stage LUT; write a .cube or a .png", command.files[1]);
  const Lut stage =
      command.read_as(LutKind::kStage, "it is a display LUT already; `smashpost lut convert` changes its format");
  return command.write({std::nullopt, display_lut_showing(stage, command.baked(), command.size_for(65))},
                       LutKind::kDisplay);
}

int run_lut_fit(const Words& words, Console& console) {
  const LutCommand command(
      "fit", {"BEFORE", "AFTER", "OUT"},
      "Learns a LUT from a screenshot and its edited copy: a stage LUT for a .nutexb, else a display LUT. "
      "Smash's HUD is left out, unless -hud says otherwise.",
      {"lut-layout", "lut-row", "baked-lut", "hud", "game"}, words, console);
  return command.write(
      {std::nullopt, fit_lut_to_edit(command.files[0], command.files[1], command.recipe.settings,
                                     is_nutexb_name(command.files[2]), command.size_for(0), command.log)},
      kind_to_save_as(command.files[2]));
}

int run_lut_bake(const Words& words, Console& console) {
  Settings scratch;
  Words taken;
  const OptionTable all = processing_options(scratch);
  for (const Option& option : all.rows()) {
    if (option.name != "size") taken.push_back(option.name);  // Here that is the LUT's size.
  }
  const LutCommand command(
      "bake", {"OUT"},
      "Saves what the colour options do to a capture as one LUT: a stage LUT for a .nutexb, and "
      "a display LUT for any other file. For example: smashpost lut bake -lut a.nutexb -saturation 0.8 b.nutexb",
      taken, words, console);
  require_only_colour(command.assignments, Log());
  const Settings& settings = command.recipe.settings;
  const Log log = command.log.without_repeats();
  return command.write(
      {std::nullopt, is_nutexb_name(command.files[0]) ? bake_stage_lut(settings, command.size_for(kStageLutSize), log)
                                                      : bake_display_lut(settings, command.size_for(65), log)},
      kind_to_save_as(command.files[0]));
}

int run_lut_diff(const Words& words, Console& console) {
  const LutCommand command("diff", {"A", "B"},
                           "Says how far apart two LUTs look on a capture, in 8-bit codes. Each is taken for the kind "
                           "of LUT that -lut takes it for.",
                           {"lut-layout", "lut-row", "baked-lut"}, words, console);
  const BakedLut baked = command.baked();
  const std::array luts{command.read(0), command.read(1)};
  const bool any_stage = std::ranges::any_of(command.files, is_stage_lut);
  const auto look = [&](size_t i) {
    if (any_stage && luts[i].may_be_stage_lut)
      command.log.warn("{}: it is taken as a display LUT; if it is a stage LUT, convert it to a .nutexb first",
                       command.files[i]);
    return look_on_capture(luts[i].lut, is_stage_lut(command.files[i]), baked);
  };
  const std::array looks{look(0), look(1)};
  const Difference apart = difference_of(looks[0], looks[1]);
  const auto codes = [](Rgb colour) {
    const Rgb code = saturate(colour) * 255.0F;
    return fmt::format("{:.0f} {:.0f} {:.0f}", code.r, code.g, code.b);
  };
  std::string text =
      fmt::format("mean difference: {:.2f} codes\nworst difference: {:.2f} codes\n", apart.mean, apart.worst);
  if (apart.worst > 0) {
    text += fmt::format("worst at RGB: {}\n", codes(apart.worst_input));
    for (size_t i = 0; i < 2; ++i)
      text += fmt::format("  {} gives: {}\n", command.files[i], codes(looks[i](apart.worst_input)));
  }
  write_output("-", text, command.overwrite);
  return 0;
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
