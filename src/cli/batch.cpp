#include "jobs/batch/batch.h"

#include "base/error.h"
#include "base/text.h"
#include "cli/commands.h"
#include "config/table.h"
#include "jobs/batch/report.h"
#include "jobs/batch/watch.h"
#include "jobs/interrupt.h"

namespace smashpost::cli {
namespace {

/// What `batch` and `watch` share.
struct BatchCommand {
  batch::Batch batch;
  batch::Search search;

  BatchCommand(const std::string& usage, std::vector<Option> own, const Words& words, Console& console) {
    Arguments arguments(usage, console);
    arguments.table().add(
        "General", {flag_option("dry-run", batch.rules.dry_run, "Print what would be done, and write nothing.")});
    arguments.table().add(
        "Batch and watch",
        {file_option("o", batch.output_folder, "Write the results into this folder."),
         text_option("name", batch.name, "TEMPLATE",
                     "Name each output by this template, which may use {name}, {ext}, {lut}, {match} and {stage}. If "
                     "it ends in "
                     "an image's extension, the batch looks for stills instead of videos."),
         integer_option("jobs", batch.jobs, 0, 256,
                        "Process this many files at once. 0 chooses a number that suits the machine."),
         file_option("root", search.root,
                     "When the inputs are given as files, repeat their folders below this one in the output folder.")});
    arguments.table().add("Batch and watch", std::move(own));
    arguments.take_processing_options();
    arguments.take_media_options();
    search.places = arguments.parse(words);
    if (search.places.empty()) throw UsageError("no input is given; expected {}", usage.substr(0, usage.find('\n')));
    if (batch.output_folder.empty()) throw UsageError("-o DIR is missing: it names the output folder");
    batch.recipe = arguments.recipe();
    batch.rules.overwrite = arguments.overwrite();
    search.output_folder = batch.output_folder;
    search.stills = batch::Names(batch.name, batch.recipe).are_stills();
  }
};

}  // namespace

int run_batch(const Words& words, Console& console) {
  std::string report;
  bool list = false;
  const BatchCommand command(
      "smashpost batch INPUT... -o DIR [options]\n\nProcesses files, and the recordings in folders. A rerun does only "
      "what is new or changed.",
      {file_option("report", report, "Write the results of the batch to this file as JSON."),
       flag_option("list", list, "Print the inputs of the batch, each followed by a NUL character, and stop.")},
      words, console);
  const Log log = batch::check_recipe(command.batch, console.log());
  const std::vector<batch::Item> items = batch::find_inputs(command.search, log);
  if (list) {
    for (const batch::Item& item : items) fmt::print("{}{}", item.path, '\0');
    return 0;
  }
  if (items.empty())
    log.warn("{}: no {} found", join(command.search.places, ", "), command.search.stills ? "pictures" : "recordings");

  Overwrite overwrite(command.batch.rules.overwrite || batch::is_report(report),
                      files_named_by(command.batch.recipe.settings));
  if (!report.empty() && report != "-") {
    for (const batch::Item& item : items) overwrite.protect(item.path);
    overwrite.check(report);
  }
  const auto advanced = [&](double fraction, size_t files) {
    console.show_progress(fraction, fmt::format("{} of {} files", files, items.size()));
  };
  const std::vector<batch::Result> results = batch::run(command.batch, items, advanced, log);
  if (!command.batch.rules.dry_run) {
    for (const std::string& line : batch::as_table(results, console.seconds())) log.write(Level::kInfo, line);
    if (!report.empty()) write_output(report, batch::as_json(results, console.seconds()), overwrite);
  }
  throw_if_stopped(command.batch.recipe.stop);
  return std::any_of(results.begin(), results.end(),
                     [](const batch::Result& result) { return result.status == batch::Result::Status::kFailed; })
             ? 1
             : 0;
}

int run_watch(const Words& words, Console& console) {
  double settle = 3;
  const BatchCommand command(
      "smashpost watch DIR -o DIR [options]\n\nProcesses each recording in a folder once it is finished, until "
      "stopped.",
      {time_option("settle", settle,
                   "Wait until a watched file has been closed and unchanged for this long before processing it.")},
      words, console);
  for (const std::string& place : command.search.places) {
    if (!is_folder(place)) throw Error("{}: there is no such folder to watch", place);
  }
  batch::watch(command.batch, command.search, settle, batch::check_recipe(command.batch, console.log()));
  return 0;
}

}  // namespace smashpost::cli
