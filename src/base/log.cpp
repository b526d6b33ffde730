#include "base/log.h"

#include <spdlog/logger.h>
#include <spdlog/sinks/base_sink.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <set>

namespace smashpost {
namespace {

/// By Level.
constexpr std::array kLevels{spdlog::level::err, spdlog::level::warn, spdlog::level::info, spdlog::level::debug};

/// spdlog has its own callback sink only from 1.11.
class CallbackSink final : public spdlog::sinks::base_sink<std::mutex> {
 public:
  explicit CallbackSink(Log::Sink callback) : callback_(std::move(callback)) {}

 private:
  void sink_it_(const spdlog::details::log_msg& message) override {
    const auto level = std::find(kLevels.begin(), kLevels.end(), message.level) - kLevels.begin();
    callback_(static_cast<Level>(level), {message.payload.begin(), message.payload.end()});
  }
  void flush_() override {}

  Log::Sink callback_;
};

}  // namespace

Log::Log(Sink sink)
    : logger_(std::make_shared<spdlog::logger>("smashpost", std::make_shared<CallbackSink>(std::move(sink)))) {
  logger_->set_level(spdlog::level::debug);
}

void Log::write(Level level, const std::string& line) const {
  if (logger_) logger_->log(kLevels.at(static_cast<size_t>(level)), spdlog::string_view_t(line));
}

Log Log::about(const std::string& name) const {
  return Log([log = *this, name](Level level, const std::string& line) { log.write(level, name + ": " + line); });
}

Log Log::without_repeats() const {
  return Log([log = *this, said = std::set<std::string>()](Level level, const std::string& line) mutable {
    if (said.insert(line).second) log.write(level, line);
  });
}

}  // namespace smashpost
