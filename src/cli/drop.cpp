#include <algorithm>

#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"
#include "config/lut_settings.h"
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

/// A folder's recordings, without what an earlier drop made of them.
Words recordings_in(const std::string& folder, const Log& log) {
  const std::vector<batch::Item> items = batch::find_inputs({{folder}}, log);
  Words paths;
  for (const batch::Item& item : items) {
    const auto is_its_source = [&](const batch::Item& other) {
      return item.path.ends_with(".mp4") && item.path.starts_with(folder_of(other.path) + stem_of(other.path) + "-") &&
             folder_of(item.path) == folder_of(other.path);
    };
    if (std::any_of(items.begin(), items.end(), is_its_source)) {
      log.warn("{}: passed over, since it is named like a result; drop the file itself to grade it", item.path);
    } else {
      paths.push_back(item.path);
    }
  }
  return paths;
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
    for (const std::string& found : recordings_in(path, log)) inputs.push_back(found);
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
