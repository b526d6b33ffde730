// The commands that show what is found on the screen: `hud` and `scan`.

#include "base/error.h"
#include "base/file.h"
#include "cli/commands.h"
#include "frame/image_file.h"
#include "jobs/input_guard.h"
#include "jobs/snapshot.h"

namespace smashpost::cli {

int run_hud(const Words& words, Console& console) {
  Arguments arguments(
      "smashpost hud INPUT MASK.png\n\nSaves the mask of one frame, in which white is left untouched. -ss picks the "
      "frame, "
      "and -hud is auto unless it is given. The mask can be edited, and given to -hud.",
      console);
  arguments.take_processing_options({"hud", "game", "timeline", "threads"});
  arguments.take_input_options();
  const Words files = arguments.parse(words, {"INPUT", "MASK.png"});
  require_extension(files[1], ".png");
  Recipe recipe = arguments.recipe();
  HudSettings& hud = recipe.settings.of<ScreenSettings>().hud;
  const bool given = hud.given;
  if (!given) hud = HudSettings::parse("auto");
  Snapshot snapshot(files[0], recipe, console.log());
  OutputFile output(files[1], Overwrite(arguments.overwrite(), snapshot.files()));
  const Mask mask = snapshot.mask(recipe.settings);
  if (!given && !snapshot.has_matches() && keeps_nothing(mask))
    throw Error("{}: no mask is written; paint a mask yourself, or give rectangles to -hud", files[1]);

  output.write(
      encode_png(drawn(mask.size(), [&](int x, int y) { return grey(static_cast<float>(mask.at(x, y)) / 255); }), 8));
  output.commit();
  console.log().info("wrote {}", files[1]);
  return 0;
}

int run_scan(const Words& words, Console& console) {
  Arguments arguments(
      "smashpost scan INPUT OUT.json\n\nFinds the matches in a recording and their stages, and writes them as a "
      "timeline. That can be "
      "edited, "
      "and given to -timeline. An OUT of - is stdout.",
      console);
  arguments.take_processing_options({"hud", "game", "stage", "threads"});
  arguments.take_input_options();
  const Words files = arguments.parse(words, {"INPUT", "OUT.json"});
  if (files[1] != "-") require_extension(files[1], ".json");
  const Overwrite overwrite(arguments.overwrite(), {files[0]});
  if (files[1] != "-") overwrite.check(files[1]);
  const Recipe recipe = arguments.recipe();
  if (recipe.input.match != 0 || recipe.input.max_frames != 0)
    throw UsageError("scan does not take -match or -frames:v; -ss and -t limit it to a part of the recording");
  const double from = std::max(recipe.input.start, 0.0);
  const double length = recipe.input.shorter_duration();
  const InputGuard guard(files[0]);
  if (length < 0) guard.check();
  Timeline timeline =
      scan_for_matches(files[0], recipe, from, length < 0 ? scan::kToTheEnd : from + length, console.scan_progress());
  name_stages(files[0], recipe, timeline);
  if (length < 0) guard.check();
  write_output(files[1], timeline.as_json(), overwrite);
  const size_t count = timeline.matches.size();
  console.log().info("{}{} match{} found", files[1] == "-" ? "" : "wrote " + files[1] + ": ", count,
                     count == 1 ? "" : "es");
  return 0;
}

}  // namespace smashpost::cli
