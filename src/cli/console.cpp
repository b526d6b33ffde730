#include "cli/console.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "platform/process.h"

namespace smashpost::cli {

Console::~Console() { clear_bar(); }

Log Console::log() {
  return Log([this](Level level, const std::string& line) { write(level, line); });
}

Option Console::level_option() {
  static constexpr std::array kVerbosity{-1, 0, 0, 0, 1, 2, 3, 3, 3};
  return indexed_option(
      "loglevel", {"quiet", "panic", "fatal", "error", "warning", "info", "verbose", "debug", "trace"},
      "Choose how many messages are printed.", [this](int index) { verbosity_ = kVerbosity.at(index); },
      [this] {
        return static_cast<int>(std::find(kVerbosity.begin(), kVerbosity.end(), verbosity_) - kVerbosity.begin());
      });
}

double Console::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Console::write(Level level, const std::string& line) {
  const std::lock_guard lock(mutex_);
  if (static_cast<int>(level) > verbosity_) return;
  clear_bar();
  // A file's name may hold line ends or escape codes.
  std::string shown = line;
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char c) { return c < ' '; }, ' ');
  platform::write_to_stderr(std::array{"smashpost: ", "warning: ", "", "debug: "}[static_cast<int>(level)] + shown +
                            "\n");
}

void Console::clear_bar() {
  // Older Windows consoles take no escape codes.
  if (bar_length_ > 0) platform::write_to_stderr("\r" + std::string(std::exchange(bar_length_, 0), ' ') + "\r");
}

void Console::show_progress(double fraction, const std::string& detail) {
  constexpr int kBarWidth = 24;
  const std::lock_guard lock(mutex_);
  const double now = seconds();
  if ((verbosity_ < static_cast<int>(Level::kInfo) && !shows_stats) || hides_stats || now < bar_time_ + 0.1) return;
  bar_time_ = now;
  const std::optional<int> columns =
      shows_stats ? platform::terminal_columns().value_or(0) : platform::terminal_columns();
  if (!columns) return;
  std::string line = detail;
  if (fraction >= 0) {
    const std::string left = fraction > 0 ? clock_time(now * (1 - fraction) / fraction) : "?.";
    line = fmt::format("[{:<{}}] {:3.0f}%  {}  {} left", std::string(static_cast<size_t>(fraction * kBarWidth), '#'),
                       kBarWidth, fraction * 100, detail, left.substr(0, left.find('.')));
  }
  line.resize(std::max(line.size(), bar_length_), ' ');
  if (*columns > 1) line = line.substr(0, *columns - 1);
  platform::write_to_stderr("\r" + line);
  bar_length_ = line.size();
}

}  // namespace smashpost::cli
