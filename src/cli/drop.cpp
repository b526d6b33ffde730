#include "base/error.h"
#include "cli/commands.h"
#include "config/lut_settings.h"
#include "jobs/batch/inputs.h"
#include "jobs/dropped.h"
#include "jobs/series.h"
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
  Series series;
  int failed = 0;
  bool may_resume = false;  // A job has failed part of the way through, as on a full disk.
  for (const std::string& input : inputs) {
    for (const std::string& lut : luts) {
      recipe.settings.of<LutSettings>().any = lut;
      const bool still = batch::has_wanted_extension(input, true);
      recipe.output.passed = passed;
      if (!still) recipe.output.passed.push_back(fmt::format("metadata=encoding_tool={}", kDropMark));
      const auto is_own = [&](const std::string& name) { return series.has({input, name}, recipe); };
      const Transcode job{input, free_result_name(input, lut, still, is_own)};
      if (file_exists(job.output)) {
        log.info("{}: an earlier run has made it", job.output);
        continue;
      }
      bool has_begun = false;
      const Observer observer{[&](const std::string& plan) {
                                has_begun = true;
                                log.info("{}: {}", input, plan);
                              },
                              [&](const Progress& progress) {
                                console.show_progress(progress.fraction, fmt::format("frame {}", progress.frames));
                              },
                              nullptr, console.scan_progress()};
      console.restart_clock();
      try {
        transcode(job, recipe, series.noting(job, recipe, observer), log);
        log.info("wrote {}", job.output);
      } catch (const Error& error) {
        log.write(Level::kError, error.what());
        ++failed;
        may_resume = may_resume || has_begun;
      }
    }
  }
  if (!may_resume) series.finish();
  return failed > 0 ? 1 : 0;
}

}  // namespace smashpost::cli
