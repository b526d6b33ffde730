#include "jobs/batch/watch.h"

#include <chrono>
#include <map>
#include <thread>

#include "base/file.h"
#include "base/text.h"
#include "jobs/interrupt.h"

namespace smashpost::batch {
namespace {

constexpr double kNever = 1e30;
constexpr double kFirstRetry = 60;  // Seconds. It doubles with each failure.

double now() { return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count(); }

/// Remembers how each file looked, and when it is due.
class Schedule {
 public:
  explicit Schedule(double settle) : settle_(settle) {}

  std::vector<Item> due(const std::vector<Item>& present) {
    std::map<std::string, Entry> earlier = std::exchange(entries_, {});
    std::vector<Item> ready;
    for (const Item& item : present) {
      const platform::FileInfo info = platform::info_of(item.path).value_or(platform::FileInfo());
      if (info.size == 0) continue;
      const std::array look{info.size, info.changed};
      Entry& entry = entries_[item.path] = earlier[item.path];
      if (entry.look != look) entry = {look, now() + settle_};
      if (entry.due > now()) continue;
      // A paused OBS writes nothing for as long as the pause lasts, but keeps its file open.
      if (platform::is_open_for_writing(item.path)) {
        entry.due = now() + settle_;
      } else {
        ready.push_back(item);
      }
    }
    return ready;
  }

  /// A failure may be a full disk, so it is tried again later.
  void finished(const std::string& input, bool failed) {
    Entry& entry = entries_[input];
    entry.due = failed ? now() + std::exchange(entry.retry, entry.retry * 2) : kNever;
  }

 private:
  struct Entry {
    std::array<int64_t, 2> look{};
    double due = 0;
    double retry = kFirstRetry;
  };

  double settle_;
  std::map<std::string, Entry> entries_;
};

}  // namespace

void watch(Batch batch, const Search& search, double settle, const Log& log) {
  batch.rules.skip_remuxes = true;
  const Advanced unseen = [](double, size_t) {};
  run(batch, {}, unseen, log);  // Fails now if the output folder cannot be made.
  log.info("watching {}; Ctrl-C stops", search.places.front());
  Schedule schedule(settle);
  while (caught_signal() == 0) {
    const std::vector<Item> ready = schedule.due(find_inputs(search, log));
    for (const Result& result : ready.empty() ? std::vector<Result>() : run(batch, ready, unseen, log)) {
      schedule.finished(result.input, result.status == Result::Status::kFailed);
      if (result.status == Result::Status::kSkipped) log.info("{}: skipped: {}", result.input, result.reason);
      if (result.status == Result::Status::kDone && !batch.rules.dry_run)
        log.info("wrote {}: {} frames in {:.1f} s",
                 result.match_outputs.empty() ? result.output : join(result.match_outputs, ", "), result.frames,
                 result.seconds);
    }
    std::this_thread::sleep_for(std::chrono::duration<double>(std::clamp(settle / 4, 0.05, 1.0)));
  }
}

}  // namespace smashpost::batch
