#include "base/file.h"
#include "base/text.h"
#include "cli/commands.h"
#include "config/config.h"
#include "jobs/input_guard.h"
#include "jobs/series.h"
#include "media/sequence.h"

namespace smashpost::cli {
namespace {

constexpr const char* kUsage =
    R"(smashpost runs Super Smash Bros. Ultimate's post-processing on recordings, screenshots and linear captures.

  smashpost INPUT [options] OUTPUT            Process one file. Give - for stdin or stdout. -i INPUT works too.
  smashpost batch INPUT... -o DIR [options]   Process many files, or the recordings in folders.
  smashpost watch DIR -o DIR [options]        Process each recording in a folder as soon as it is finished.
  smashpost drop LUT... INPUT... [options]    Grade each input with each LUT, and save the results beside it.
  smashpost scan INPUT OUT.json               Find the matches in a recording, and save them for -timeline.
  smashpost hud INPUT MASK.png                Save the HUD mask of one frame. White is left untouched.
  smashpost lut info FILE                     Describe a LUT.
  smashpost lut neutral OUT                   Write a LUT that changes nothing.
  smashpost lut convert IN OUT                Write a LUT in another format.
  smashpost lut correct EDIT OUT              Turn a look that was made on a screenshot into a stage LUT.
  smashpost lut display STAGE OUT             Turn a stage LUT into a display LUT for OBS or Resolve.
  smashpost lut fit BEFORE AFTER OUT          Make a LUT from a screenshot and its edited copy.
  smashpost lut bake [options] OUT            Save a chain of colour options as one LUT.
  smashpost lut diff A B                      Measure how different two LUTs look.
  smashpost lut plot FILE OUT.png             Draw a picture of a LUT.
  smashpost stages INPUT [options] OUT.png    Show one frame at each stage of the chain.
  smashpost preview INPUT -lut A ... OUT.html Write a web page that compares LUTs.
  smashpost devices [-check]                  List the GPUs and the CPU that can do the work, or test them.

For example: smashpost in.mkv -lut stage.nutexb out.mp4)";

/// Takes the file that follows `-dump-config` out of `words`. Its name must look like a config's, since a bare
/// `-dump-config` may just as well be followed by a recording.
std::string take_dump_target(Words& words) {
  const auto flag = std::find_if(words.begin(), words.end(), [](const std::string& word) {
    return word == "-dump-config" || word == "--dump-config";
  });
  if (flag == words.end() || flag + 1 == words.end() || extension_of(flag[1]) != ".conf") return "-";
  std::string target = flag[1];
  words.erase(flag + 1);
  return target;
}

Option piece_option(Share& share) {
  const auto set = [&share](const std::string& text) {
    if (text == "plan" || text == "join") {
      share = {text == "plan" ? Share::Kind::kPlan : Share::Kind::kJoin};
    } else {
      share = {Share::Kind::kPiece, static_cast<int>(parse_in_range("piece", text, 1, 1e6))};
    }
  };
  return {"piece",
          Option::Kind::kText,
          "STEP",
          "Do one step of making the output on several machines, as smashpost-parallel does. The step plan prints the "
          "number of pieces, a number makes that piece, and join writes the output from the pieces.",
          set,
          [] { return Words(); }};
}

/// `series` is null for a command with one output.
void run_job(const Transcode& job, const Recipe& recipe, Console& console, Series* series = nullptr) {
  const Log log = console.log();
  const double start = console.seconds();
  double scanned = 0;
  const Observer observer{
      [&](const std::string& plan) {
        log.write(Level::kInfo, plan);
        scanned = console.seconds() - start;
        console.restart_clock();
      },
      [&](const Progress& progress) {
        console.show_progress(progress.fraction, fmt::format("frame {}  {:.0f} fps", progress.frames,
                                                             static_cast<double>(progress.frames) / console.seconds()));
      },
      nullptr, console.scan_progress(), [&] { console.stopping->must_finish = true; }};
  const int64_t frames =
      transcode(job, recipe, series != nullptr ? series->noting(job, recipe, observer) : observer, log);
  if (job.dry_run) return;
  if (job.share.kind == Share::Kind::kPlan) return write_output("-", fmt::format("{}\n", frames), Overwrite(false));
  if (job.share.kind == Share::Kind::kPiece)
    return log.info("{}: piece {} is finished, with {} frames", job.output, job.share.number, frames);
  const double seconds = scanned + console.seconds();
  log.info("{}: {} frame{} in {:.1f} s ({:.0f} fps)", job.output == "-" ? "done" : "wrote " + job.output, frames,
           frames == 1 ? "" : "s", seconds, static_cast<double>(frames) / seconds);
}

void run_each_match(Transcode job, Recipe recipe, Console& console) {
  const std::string pattern = job.output;
  const int only = recipe.input.match;
  if (only == 0) InputGuard(job.input).check();
  job.matches = all_matches(job.input, recipe, console.scan_progress());
  const int first = std::max(only, 1);
  const int last = only > 0 ? only : count_of_matches(job.input, *job.matches);
  if (has_field(job.output, kStageField)) name_stages(job.input, recipe, *job.matches);
  const std::vector<std::string> stages = stage_fields(job.output, *job.matches);
  const auto name_for = [&](int number) {
    return replace_all(replace_all(pattern, kMatchField, std::to_string(number)), kStageField,
                       number <= std::ssize(stages) ? stages[number - 1] : "");
  };
  Series series;
  std::vector<int> left;
  for (int number = first; number <= last; ++number) {
    recipe.input.match = number;
    job.output = name_for(number);
    if (series.has(job, recipe)) {
      console.log().info("{}: an earlier run has made it", job.output);
      continue;
    }
    if (!job.dry_run) Overwrite(job.overwrite, {job.input}).check(job.output);
    left.push_back(number);
  }
  for (const int number : left) {
    recipe.input.match = number;
    job.output = name_for(number);
    run_job(job, recipe, console, &series);
  }
  if (!job.dry_run) series.finish();
}

}  // namespace

int run_transcode(const Words& words, Console& console) {
  Transcode job;
  bool dump = false;
  Arguments arguments(kUsage, console);
  arguments.table().add(
      "General",
      {flag_option("dry-run", job.dry_run, "Print what would be done, and write nothing."),
       flag_option("dump-config", dump,
                   "Print the settings and stop. If the next word names a .conf file, the settings are saved in it."),
       piece_option(job.share)});
  arguments.take_processing_options();
  arguments.take_media_options();
  Words rest = words;
  const std::string dump_target = take_dump_target(rest);
  const Words files = arguments.parse(rest);
  if (!dump) expect_names(files, {"INPUT", "OUTPUT"});
  Recipe recipe = arguments.recipe();
  if (dump) {
    write_output(dump_target, dump_config(recipe.settings), Overwrite(arguments.overwrite(), files));
    if (dump_target == "-" || files.size() != 2) return 0;
  }
  job.input = files[0];
  job.output = files[1];
  job.overwrite = arguments.overwrite();
  // As in ffmpeg, -start_number is the input's where the output is no sequence.
  if (recipe.output.start_number != 1 && !media::Sequence::parse(job.output))
    recipe.input.start_number = std::exchange(recipe.output.start_number, 1);
  if (job.share.kind != Share::Kind::kWhole && is_by_match(job.output))
    throw UsageError("-piece makes one output, so its name cannot contain {} or {}; pick a match with -match",
                     kMatchField, kStageField);
  is_by_match(job.output) ? run_each_match(job, recipe, console) : run_job(job, recipe, console);

  return 0;
}

}  // namespace smashpost::cli
