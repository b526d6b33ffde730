#pragma once

#include <fmt/core.h>

#include <functional>
#include <memory>
#include <string>
#include <utility>

namespace spdlog {
class logger;
}  // namespace spdlog

namespace smashpost {

enum class Level { kError, kWarning, kInfo, kDebug };

/// Where one job's messages go: an spdlog logger that is in no registry, so two filters in one process each reach
/// their own host.
class Log {
 public:
  /// Receives one line with no line end. It may be called from any thread, but from one at a time.
  using Sink = std::function<void(Level, const std::string&)>;

  /// Drops every message.
  Log() = default;
  explicit Log(Sink sink);

  void write(Level level, const std::string& line) const;
  template <typename... Args>
  void warn(fmt::format_string<Args...> text, Args&&... args) const {
    write(Level::kWarning, fmt::format(text, std::forward<Args>(args)...));
  }
  template <typename... Args>
  void info(fmt::format_string<Args...> text, Args&&... args) const {
    write(Level::kInfo, fmt::format(text, std::forward<Args>(args)...));
  }
  template <typename... Args>
  void debug(fmt::format_string<Args...> text, Args&&... args) const {
    write(Level::kDebug, fmt::format(text, std::forward<Args>(args)...));
  }

  /// The same log, with `name: ` ahead of each line.
  [[nodiscard]] Log about(const std::string& name) const;
  /// The same log, which passes each line once.
  [[nodiscard]] Log without_repeats() const;

 private:
  std::shared_ptr<spdlog::logger> logger_;
};

}  // namespace smashpost
