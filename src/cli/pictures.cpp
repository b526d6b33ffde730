#include "jobs/pictures/pictures.h"

#include "base/error.h"
#include "base/file.h"
#include "cli/commands.h"
#include "config/lut_settings.h"
#include "lut/packs.h"

namespace smashpost::cli {
namespace {

using Draw = std::function<std::string(Snapshot&, const Settings&, const Words& luts, const std::string& input)>;

/// Puts the LUTs of a mod pack in the place of its folder.
Words with_packs_opened(const Words& paths) {
  Words luts;
  for (const std::string& path : paths) {
    const Words inside = is_folder(path) ? luts_of_pack(path) : Words{path};
    luts.insert(luts.end(), inside.begin(), inside.end());
  }
  return luts;
}

int run_picture(const std::string& usage, const std::string& extension, const Draw& draw, const Words& words,
                Console& console) {
  Arguments arguments(usage, console);
  arguments.take_processing_options();
  arguments.take_input_options();
  arguments.takes_several_luts = extension == ".html";
  Words files = arguments.parse(words);
  Words luts;
  for (const Assignment& assignment : arguments.assignments()) {
    if (assignment.name == "lut") luts.push_back(assignment.value);
  }
  if (arguments.takes_several_luts) {
    const auto packs = std::stable_partition(files.begin(), files.end(), std::not_fn(is_folder));
    luts.insert(luts.end(), packs, files.end());
    files.erase(packs, files.end());
    luts = with_packs_opened(luts);
  }
  expect_names(files, {"INPUT", "OUT" + extension});
  require_extension(files[1], extension);
  Recipe recipe = arguments.recipe();
  if (!luts.empty()) recipe.settings.of<LutSettings>().any = luts.back();
  if (recipe.input.start < 0 && recipe.input.match == 0) {
    recipe.input.start = find_first_play(files[0], recipe).value_or(recipe.input.start);
  }
  Snapshot snapshot(files[0], recipe, console.log());
  Overwrite overwrite(arguments.overwrite(), snapshot.files());
  for (const std::string& lut : luts) overwrite.protect(lut);
  overwrite.check(files[1]);
  write_output(files[1], draw(snapshot, recipe.settings, luts, files[0]), overwrite);
  console.log().info("wrote {}", files[1]);
  return 0;
}

}  // namespace

int run_stages(const Words& words, Console& console) {
  return run_picture(
      "smashpost stages INPUT [options] OUT.png\n\nShows one frame at each stage of the chain, side by side. That is a "
      "frame of play, unless -ss picks "
      "another.",
      ".png",
      [](Snapshot& snapshot, const Settings& settings, const Words&, const std::string&) {
        return pictures::show_stages(snapshot, settings);
      },
      words, console);
}

int run_preview(const Words& words, Console& console) {
  return run_picture(
      "smashpost preview INPUT -lut A -lut B ... OUT.html\n\nWrites a page that compares LUTs on one frame. That is a "
      "frame of play, unless -ss picks "
      "another. A mod pack's folder stands for every LUT in it.",
      ".html",
      [](Snapshot& snapshot, const Settings& settings, const Words& luts, const std::string& input) {
        return pictures::preview_page(snapshot, settings, luts.empty() ? Words{settings.of<LutSettings>().any} : luts,
                                      file_name_of(input));
      },
      words, console);
}

}  // namespace smashpost::cli
