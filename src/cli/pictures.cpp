#include "jobs/pictures/pictures.h"

#include "base/error.h"
#include "base/file.h"
#include "cli/commands.h"
#include "config/lut_settings.h"

namespace smashpost::cli {
namespace {

using Draw = std::function<std::string(Snapshot&, const Settings&, const Words& luts, const std::string& input)>;

int run_picture(const std::string& usage, const std::string& extension, const Draw& draw, const Words& words,
                Console& console) {
  Arguments arguments(usage, console);
  arguments.take_processing_options();
  arguments.take_input_options();
  const Words files = arguments.parse(words, {"INPUT", "OUT" + extension});
  require_extension(files[1], extension);
  Words luts;
  for (const Assignment& assignment : arguments.assignments()) {
    if (assignment.name == "lut") luts.push_back(assignment.value);
  }
  const Recipe recipe = arguments.recipe();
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
      "smashpost stages INPUT [options] OUT.png\n\nShows one frame at each stage of the chain, side by side. -ss picks "
      "the frame.",
      ".png",
      [](Snapshot& snapshot, const Settings& settings, const Words&, const std::string&) {
        return pictures::show_stages(snapshot, settings);
      },
      words, console);
}

int run_preview(const Words& words, Console& console) {
  return run_picture(
      "smashpost preview INPUT -lut A -lut B ... OUT.html\n\nWrites a page that compares LUTs on one frame. -ss picks "
      "the frame.",
      ".html",
      [](Snapshot& snapshot, const Settings& settings, const Words& luts, const std::string& input) {
        return pictures::preview_page(snapshot, settings, luts.empty() ? Words{settings.of<LutSettings>().any} : luts,
                                      file_name_of(input));
      },
      words, console);
}

}  // namespace smashpost::cli
