#pragma once

#include <fmt/core.h>

#include <functional>
#include <memory>
#include <mutex>
#include <set>
#include <string>
#include <utility>

namespace smashpost {

enum class Level { kError, kWarning, kInfo, kDebug };

/// Where one job's messages go. A value, not a global, so two filters in one process each reach their own host.
class Log {
 public:
  /// Receives one line with no line end. May be called from any thread.
  using Sink = std::function<void(Level, const std::string&)>;

  Log() = default;
  explicit Log(Sink sink) : sink_(std::move(sink)) {}

  void write(Level level, const std::string& line) const {
    if (sink_) sink_(level, line);
  }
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
  [[nodiscard]] Log about(const std::string& name) const {
    return Log([log = *this, name](Level level, const std::string& line) { log.write(level, name + ": " + line); });
  }

  /// The same log, which passes each line once.
  [[nodiscard]] Log without_repeats() const {
    const auto said = std::make_shared<std::pair<std::mutex, std::set<std::string>>>();
    return Log([log = *this, said](Level level, const std::string& line) {
      const std::lock_guard lock(said->first);
      if (said->second.insert(line).second) log.write(level, line);
    });
  }

 private:
  Sink sink_;
};

}  // namespace smashpost
