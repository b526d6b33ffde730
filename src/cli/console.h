#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include <atomic>
#include <memory>
#include <stop_token>
#include "base/log.h"
#include "options/option.h"

namespace smashpost::cli {

/// What the command shares with the thread that gets a signal.
struct Stopping {
  std::stop_source source;
  std::atomic<bool> must_finish = false;  ///< Ending the job by force would lose frames that cannot be read again.
};

/// Messages and the progress bar, on stderr.
class Console {
 public:
  explicit Console(std::shared_ptr<Stopping> stopping) : stopping(std::move(stopping)) {}
  ~Console();

  [[nodiscard]] Log log();
  /// The `-loglevel` row.
  [[nodiscard]] Option level_option();
  /// Redraws the bar, if stderr is a terminal. A negative `fraction` shows `detail` alone.
  void show_progress(double fraction, const std::string& detail);
  /// Shows the bar for a scan.
  [[nodiscard]] std::function<void(double)> scan_progress() {
    return [this](double fraction) { show_progress(fraction, "finding the matches"); };
  }
  [[nodiscard]] double seconds() const;
  void restart_clock() {
    start_ = std::chrono::steady_clock::now();
    bar_time_ = -1;
  }

  const std::shared_ptr<Stopping> stopping;
  bool shows_stats = false;
  bool hides_stats = false;

 private:
  void write(Level level, const std::string& line);
  void clear_bar();

  std::mutex mutex_;
  int verbosity_ = static_cast<int>(Level::kInfo);
  size_t bar_length_ = 0;
  double bar_time_ = -1;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace smashpost::cli
