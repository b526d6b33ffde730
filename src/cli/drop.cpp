#include "base/error.h"
#include "cli/commands.h"
#include "config/lut_settings.h"
#include "jobs/batch/inputs.h"
#include "jobs/dropped.h"
#include "lut/load.h"

namespace smashpost::cli {

int run_drop(const Words& words, Console& console) {
  Arguments arguments(
      "smashpost drop LUT... INPUT... [options]\n\nGrades each recording, screenshot or folder of recordings with each "
      "LUT, in any order. A result goes beside its input, and nothing is overwritten.",
      console);
  arguments.take_processing_options();
  arguments.take_media_options();
  const Log log = console.log();
  const auto [luts, inputs] = sort_dropped(arguments.parse(words), log);
  if (luts.empty() || inputs.empty()) {
    throw UsageError("there is no {}; select a LUT and some recordings together, and drop them all at once",
                     luts.empty() ? "LUT" : "recording or screenshot");
  }
  for (const std::string& lut : luts) load_lut(lut, {}, Log());

  Recipe recipe = arguments.recipe();
  const Words passed = recipe.output.passed;
  int failed = 0;
  for (const std::string& input : inputs) {
    for (const std::string& lut : luts) {
      recipe.settings.of<LutSettings>().any = lut;
      const Transcode job{input, free_result_name(input, lut, batch::has_wanted_extension(input, true))};
      recipe.output.passed = passed;
      if (job.output.ends_with(".mp4"))
        recipe.output.passed.push_back(fmt::format("metadata=encoding_tool={}", kDropMark));
      const Observer observer{[&](const std::string& plan) { log.info("{}: {}", input, plan); },
                              [&](const Progress& progress) {
                                console.show_progress(progress.fraction, fmt::format("frame {}", progress.frames));
                              },
                              nullptr, console.scan_progress()};
      console.restart_clock();
      try {
        transcode(job, recipe, observer, log);
        log.info("wrote {}", job.output);
      } catch (const Error& error) {
        log.write(Level::kError, error.what());
        ++failed;
      }
    }
  }
  return failed > 0 ? 1 : 0;
}

}  // namespace smashpost::cli
