#include "cli/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cstdio>

#include "base/text.h"

namespace smashpost::cli {

Console::Console() : terminal_(isatty(STDERR_FILENO) != 0) {}

Console::~Console() { clear_bar(); }

Log Console::log() {
  return Log([this](Level level, const std::string& line) { write(level, line); });
}

Option Console::level_option() {
  static constexpr std::array kVerbosity{-1, 0, 0, 0, 1, 2, 3, 3, 3};
  return indexed_option(
      "loglevel", {"quiet", "panic", "fatal", "error", "warning", "info", "verbose", "debug", "trace"},
      "How much to say", [this](int index) { verbosity_ = kVerbosity.at(index); },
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
  std::fprintf(stderr, "%s%s\n", std::array{"smashpost: ", "warning: ", "", "debug: "}[static_cast<int>(level)],
               shown.c_str());
}

void Console::clear_bar() {
  if (std::exchange(bar_shown_, false)) std::fputs("\r\033[K", stderr);
}

void Console::show_progress(double fraction, const std::string& detail) {
  constexpr int kBarWidth = 24;
  const std::lock_guard lock(mutex_);
  const double now = seconds();
  if (!terminal_ || verbosity_ < static_cast<int>(Level::kInfo) || now < bar_time_ + 0.1) return;
  bar_time_ = now;
  std::string line = detail;
  if (fraction >= 0) {
    const std::string left = fraction > 0 ? clock_time(now * (1 - fraction) / fraction) : "?.";
    line = fmt::format("[{:<{}}] {:3.0f}%  {}  {} left", std::string(static_cast<size_t>(fraction * kBarWidth), '#'),
                       kBarWidth, fraction * 100, detail, left.substr(0, left.find('.')));
  }
  winsize window{};
  if (ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 1) line = line.substr(0, window.ws_col - 1);
  std::fprintf(stderr, "\r%s\033[K", line.c_str());
  bar_shown_ = true;
}

}  // namespace smashpost::cli
