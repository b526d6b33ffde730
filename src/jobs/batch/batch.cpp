#include "jobs/batch/batch.h"

#include <chrono>
#include <deque>
#include <thread>

#include "base/executor.h"
#include "base/text.h"
#include "engine/render/runner.h"
#include "jobs/interrupt.h"
#include "media/read/input_cache.h"
#include "plan/planner.h"
#include "platform/memory.h"

namespace smashpost::batch {
namespace {

using platform::core_count;
using Status = Result::Status;

/// One encoder cannot fill many cores, and a second job fills the gaps while the first opens or closes a file.
int usual_jobs() {
  constexpr int64_t kBytesEach = int64_t{3} << 29;  // Enough for 4K.
  const auto memory_allows = static_cast<int>(platform::physical_memory() / kBytesEach);
  return std::max(std::min({std::max(core_count() / 4, 2), core_count(), memory_allows}), 1);
}

/// Renaming the output changed its ctime. Saving the new one spares the next run from reading the whole file.
void note_rename(Claim& claim) {
  claim.record.output_stamp.take_time_of(claim.output);
  try {
    claim.record.save(claim.record_path);
  } catch (const Error&) {
    return;  // As on a disk that this output filled. The record that is there still holds.
  }
}

constexpr std::string_view kNameField = "{name}";

/// `{name}` in `-timeline` stands for the input's name. An input that has no such file is scanned.
Recipe recipe_for(const std::string& input, Recipe recipe) {
  recipe.input.cache = std::make_shared<media::InputCache>();
  std::string& timeline = recipe.settings.of<ScreenSettings>().timeline;
  if (timeline.find(kNameField) == std::string::npos) return recipe;
  timeline = replace_all(timeline, kNameField, stem_of(input));
  if (input.empty() || !file_exists(timeline)) timeline.clear();
  return recipe;
}

/// Another recording took the input's place while an earlier output was being made again.
struct InputReplaced : std::exception {};

class BatchRunner {
 public:
  BatchRunner(const Batch& batch, const std::vector<Item>& items, const Advanced& advanced, const Log& log)
      : batch_(batch),
        items_(items),
        advanced_(advanced),
        log_(log),
        recipe_(batch.recipe),
        folder_(batch.output_folder, Names(batch.name, batch.recipe), batch.rules, items, batch.recipe.stop),
        results_(items.size()) {
    if (!recipe_.device) recipe_.device = std::make_shared<vulkan::SharedDevice>(log);
    for (size_t i = 0; i < items.size(); ++i) {
      results_[i].input = items[i].path;
      waiting_.push_back(i);
      total_bytes_ += static_cast<double>(items[i].bytes);
    }
  }

  std::vector<Result> run() {
    // Every file brings new codecs. In the heap, the holes that their buffers leave would pile up.
    platform::keep_freed_blocks(256 << 10);
    const int jobs = std::clamp(static_cast<int>(items_.size()), 1, batch_.jobs > 0 ? batch_.jobs : usual_jobs());
    if (recipe_.settings.threads == 0 && jobs > 1)
      recipe_.settings.threads = std::clamp(2 * core_count() / jobs, 1, 256);
    Executor(jobs).run(jobs, [&](int, int) {
      while (!recipe_.stop.stop_requested() && take_next()) {
      }
    });
    return std::move(results_);
  }

 private:
  /// False when nothing is left to take.
  bool take_next() {
    // Claims are made in the items' order, so that of two namesakes the same one always gets the plain name.
    std::unique_lock order(queue_mutex_);
    if (waiting_.empty()) return false;
    const size_t index = waiting_.front();
    waiting_.pop_front();
    Result& result = results_[index];
    try {
      if (!items_[index].problem.empty()) throw Error("{}", items_[index].problem);
      const Fingerprint fingerprint = Fingerprint::of(recipe_for(result.input, recipe_));
      if (!recordings_[index])
        recordings_[index] = std::make_unique<Recording>(result.input, recipe_for(result.input, recipe_));
      std::optional<Timeline> matches =
          has_field(batch_.name, kStageField) ? std::optional(scan_stages(items_[index])) : std::nullopt;
      Claim claim = folder_.claim(items_[index], *recordings_[index], std::max(recipe_.input.match, 1), fingerprint);
      order.unlock();
      make_outputs(index, std::move(claim), fingerprint, std::move(matches));
    } catch (const OutputBusy&) {
      // It comes round again, to be skipped if the other job finishes it, and done if that one dies.
      if (!order) order.lock();
      waiting_.push_back(index);
      order.unlock();
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
      return true;
    } catch (const InputReplaced&) {
      log_.warn("{}: starting again, since it was replaced by another recording while it was being read", result.input);
      order.lock();
      waiting_.push_back(index);
      return true;
    } catch (const Interrupted&) {
      result.status = Status::kUnfinished;
      return false;
    } catch (const std::exception& error) {
      result.status = Status::kFailed;
      result.reason = error.what();
      log_.write(Level::kError,
                 result.reason.starts_with(result.input) ? result.reason : result.input + ": " + result.reason);
    }

    finish(index);
    return true;
  }

  /// Finds an input's matches and their stages, without which the names of its outputs are not known.
  Timeline scan_stages(Item& item) const {
    const Recipe recipe = recipe_for(item.path, recipe_);
    Timeline matches = all_matches(item.path, recipe, [](double) {});
    name_stages(item.path, recipe, matches);
    item.stages = stage_fields(batch_.name, matches);
    return matches;
  }

  /// Makes whatever is still to be made of an input: the claim's output, and with `{match}` the later ones too.
  void make_outputs(size_t index, Claim claim, const Fingerprint& fingerprint, std::optional<Timeline> matches) {
    Result& result = results_[index];
    Recipe recipe = recipe_for(result.input, recipe_);
    const bool each_match = by_match_ && recipe.input.match == 0;
    Transcode job{.input = result.input, .dry_run = batch_.rules.dry_run};
    job.matches = std::move(matches);
    Recording& recording = *recordings_[index];
    std::optional<Stamp> stamp;
    std::vector<Digest> tracks;
    result.output = claim.output;
    result.match_outputs.clear();
    const int attempt = claim.attempt;  // The files of one recording's matches all get the same suffix.
    for (int number = 1, count = 1; number <= count; ++number) {
      if (number > 1) claim = folder_.claim(items_[index], recording, number, fingerprint, attempt);
      folder_.compare_with_earlier(claim, recording, fingerprint);
      if (each_match) result.match_outputs.push_back(claim.output);
      if (!claim.skip.empty()) {
        // The record spares a finished recording another scan.
        if (number == 1 && each_match && claim.earlier) count = claim.earlier->matches;
        if (result.status != Status::kDone) result.reason = claim.skip;
        continue;
      }
      if (!stamp && !job.dry_run) {
        stamp = recording.stamp();
        tracks = recording.tracks();
      }
      if (each_match) {
        if (!job.matches) job.matches = all_matches(job.input, recipe, [](double) {});
        claim.record.matches = count = count_of_matches(job.input, *job.matches);
        recipe.input.match = number;
        if (number == 1 && claim.earlier && claim.earlier->matches > count)
          log_.warn("{}: it had {} matches and now has {}; the files of the other matches have not been deleted",
                    job.input, claim.earlier->matches, count);
      }
      if (!claim.kept.empty())
        log_.info("{}: {} is kept, since it was made from an earlier recording of this name", job.input, claim.kept);
      claim.record.input_stamp = stamp.value_or(Stamp());
      claim.record.tracks = tracks;
      job.output = claim.output;
      job.overwrite = claim.replace;
      make(index, claim, job, recipe, {1.0 * (number - 1) / count, 1.0 / count});
      result.status = Status::kDone;
      result.reason.clear();
    }
    if (result.status != Status::kDone) result.status = Status::kSkipped;
  }

  /// `part` is where this output starts in the input's work, and how much of it it is.
  void make(size_t index, Claim& claim, const Transcode& job, const Recipe& recipe, std::pair<double, double> part) {
    Result& result = results_[index];
    const auto start = std::chrono::steady_clock::now();
    Record& record = claim.record;
    const Log log([&](Level level, const std::string& line) {
      const std::lock_guard lock(progress_mutex_);
      if (level == Level::kWarning) result.warnings.push_back(line);
      log_.write(level, line);
    });
    const Observer observer{
        [&](const std::string& plan) { log_.info("{} > {}: {}", job.input, job.output, plan); },
        [&](const Progress& progress) { report(index, part.first + part.second * std::max(progress.fraction, 0.0)); },
        [&](const std::string& unnamed) {
          if (claim.earlier && claim.replace && file_exists(job.input) && !recordings_[index]->contains(*claim.earlier))
            throw InputReplaced();
          // The record comes first, so that no output is ever seen without one and taken for an input.
          if (batch_.rules.skip_remuxes) record.video = video_signature(result.input, recipe.stop);
          record.output_stamp = Stamp::of(unnamed, recipe.stop);
          record.save(claim.record_path);
        }};
    result.frames += transcode(job, recipe, observer, log);
    if (!batch_.rules.dry_run) note_rename(claim);
    result.seconds += std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }

  void report(size_t index, double fraction) {
    const std::lock_guard lock(progress_mutex_);
    double& counted = counted_bytes_[index];
    done_bytes_ -= std::exchange(counted, fraction * static_cast<double>(items_[index].bytes));
    done_bytes_ += counted;
    advanced_(total_bytes_ > 0 ? std::clamp(done_bytes_ / total_bytes_, 0.0, 1.0) : -1, finished_);
  }

  /// Only what was encoded says how long the rest will take.
  void finish(size_t index) {
    recordings_[index].reset();
    const bool encoded = results_[index].status == Status::kDone;
    {
      const std::lock_guard lock(progress_mutex_);
      ++finished_;
      if (!encoded) total_bytes_ -= static_cast<double>(items_[index].bytes);
    }
    report(index, encoded ? 1 : 0);
  }

  const Batch& batch_;
  std::vector<Item> items_;
  const Advanced& advanced_;
  const Log& log_;
  Recipe recipe_;
  bool by_match_ = Names(batch_.name, recipe_).are_by_match();
  OutputFolder folder_;
  std::vector<Result> results_;
  /// Each is kept until its item is finished, so that an item that has to wait is not read again.
  std::vector<std::unique_ptr<Recording>> recordings_ = std::vector<std::unique_ptr<Recording>>(items_.size());
  std::mutex queue_mutex_;
  std::deque<size_t> waiting_;
  std::mutex progress_mutex_;
  std::vector<double> counted_bytes_ = std::vector<double>(items_.size());
  double total_bytes_ = 0;
  double done_bytes_ = 0;
  size_t finished_ = 0;
};

}  // namespace

Log check_recipe(const Batch& batch, const Log& log) {
  const std::string& timeline = batch.recipe.settings.of<ScreenSettings>().timeline;
  if (const size_t field = timeline.find(kNameField); field != std::string::npos) {
    const std::string folder = folder_of(timeline.substr(0, field));
    if (!folder.empty() && !is_folder(folder)) throw Error("-timeline {}: there is no folder {}", timeline, folder);
  }
  std::set<std::string> said;
  bool reading = true;
  const Settings settings = recipe_for("", batch.recipe).settings;
  Planner planner(settings, Log([&](Level level, const std::string& line) {
                    if (reading && said.insert(line).second) log.write(level, line);
                  }));
  reading = false;  // What it says of the made-up frame below would mislead.
  const Format frame{find_layout("yuv420p"), planner.output_size({2, 2})};
  if (settings.backend == BackendChoice::kCpu) check_backend(settings, planner.plan(frame, frame, {}));
  return Log([log, said](Level level, const std::string& line) {
    if (!said.contains(line)) log.write(level, line);
  });
}

std::vector<Result> run(const Batch& batch, const std::vector<Item>& items, const Advanced& advanced, const Log& log) {
  return BatchRunner(batch, items, advanced, log).run();
}

}  // namespace smashpost::batch
