#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"
#include "effects/shared/lut_settings.h"
#include "jobs/batch/inputs.h"

#include "lut/load.h"
#include "media/sequence.h"

namespace smashpost::cli {
namespace {

/// A picture may be a LUT or a screenshot, and only its contents tell.
bool is_lut(const std::string& path) {
  if (is_folder(path) || batch::has_wanted_extension(path, false)) return false;
  if (!batch::has_wanted_extension(path, true)) return true;
  try {
    load_lut(path, {}, Log());
    return true;
  } catch (const Error&) {
    return false;
  }
}

/// `NAME-LUT.mp4` beside the input, with a number if that is taken.
std::string free_name(const std::string& input, const std::string& lut) {
  const bool still = batch::has_wanted_extension(input, true);
  std::string stem = stem_of(input) + "-" + stem_of(lut);
  if (still && media::Sequence::parse(stem)) stem = replace_all(stem, "%", "_");  // Or it would name a sequence.
  for (int number = 1;; ++number) {
    std::string name =
        folder_of(input) + stem + (number > 1 ? fmt::format(" ({})", number) : "") + (still ? ".png" : ".mp4");
    if (!file_exists(name)) return name;
  }
}

}  // namespace

int run_drop(const Words& words, Console& console) {
  Arguments arguments(
      "smashpost drop LUT... INPUT... [options]\n\nGrades each recording, screenshot or folder of recordings with each "
      "LUT, in any order. A result goes beside its input, and nothing is overwritten.",
      console);
  arguments.take_processing_options();
  arguments.take_media_options();
  const Log log = console.log();
  Words luts;
  Words inputs;
  for (const std::string& path : arguments.parse(words)) {
    if (!is_folder(path)) {
      (is_lut(path) ? luts : inputs).push_back(path);
      continue;
    }
    for (const batch::Item& item : batch::find_inputs({{path}}, log)) inputs.push_back(item.path);
  }
  if (luts.empty() || inputs.empty()) {
    throw UsageError("there is no {}; select a LUT and some recordings together, and drop them all at once",
                     luts.empty() ? "LUT" : "recording or screenshot");
  }
  for (const std::string& lut : luts) load_lut(lut, {}, Log());

  Recipe recipe = arguments.recipe();
  int failed = 0;
  for (const std::string& input : inputs) {
    for (const std::string& lut : luts) {
      recipe.settings.of<LutSettings>().any = lut;
      const Transcode job{input, free_name(input, lut)};
      const Observer observer{[&](const std::string& plan) { log.info("{}: {}", input, plan); },
                              [&](const Progress& progress) {
                                console.show_progress(progress.fraction, fmt::format("frame {}", progress.frames));
                              }};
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
