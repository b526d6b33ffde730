#include "jobs/batch/watch.h"

#include <chrono>
#include <map>
#include <thread>

#include <cmath>
#include <set>
#include "base/file.h"
#include "base/file_watcher.h"
#include "base/text.h"

namespace smashpost::batch {
namespace {

using Seconds = FileWatcher::Seconds;

/// Returns the recordings that are new or changed, and that their recorder has finished with.
std::vector<Item> finished_recordings(std::vector<Item> items, FileWatcher& watcher, Seconds settle) {
  std::vector<std::string> paths(items.size());
  std::ranges::transform(items, paths.begin(), &Item::path);
  std::set<std::string> finished;
  for (const std::string& path : watcher.poll(paths)) {
    // A paused OBS writes nothing for as long as the pause lasts, but keeps its file open.
    if (platform::is_open_for_writing(path)) {
      watcher.report_again(path, settle);
    } else if (platform::info_of(path).value_or(platform::FileInfo()).size > 0) {
      finished.insert(path);
    }
  }
  std::erase_if(items, [&](const Item& item) { return !finished.contains(item.path); });
  return items;
}

}  // namespace

void watch(Batch batch, const Search& search, double settle, const Log& log) {
  batch.rules.skip_remuxes = true;
  const Advanced unseen = [](double, size_t) {};
  run(batch, {}, unseen, log);  // Fails now if the output folder cannot be made.
  log.info("watching {}; Ctrl-C stops", search.places.front());
  FileWatcher watcher(Seconds(settle), FileWatcher::NewFiles::kReport);
  std::map<std::string, int> failures;
  while (!batch.recipe.stop.stop_requested()) {
    const std::vector<Item> ready = finished_recordings(find_inputs(search, log), watcher, Seconds(settle));
    for (const Result& result : ready.empty() ? std::vector<Result>() : run(batch, ready, unseen, log)) {
      // A failure may be a full disk, so the file is tried again after a minute, and then after twice as long each
      // time.
      if (result.status == Result::Status::kFailed) {
        watcher.report_again(result.input, Seconds(std::ldexp(60, failures[result.input]++)));
      } else {
        failures.erase(result.input);
      }
      if (result.status == Result::Status::kSkipped) log.info("{}: skipped: {}", result.input, result.reason);
      if (result.status == Result::Status::kDone && !batch.rules.dry_run)
        log.info("wrote {}: {} frames in {:.1f} s",
                 result.match_outputs.empty() ? result.output : join(result.match_outputs, ", "), result.frames,
                 result.seconds);
    }
    std::this_thread::sleep_for(Seconds(std::clamp(settle / 4, 0.05, 0.5)));
  }
}

}  // namespace smashpost::batch
