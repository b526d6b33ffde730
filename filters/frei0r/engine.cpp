#include "frei0r/engine.h"

#include <cstdio>
#include <utility>
#include <vector>

#include "platform/process.h"

namespace smashpost::filters {
namespace {

void print_warning(void* /*opaque*/, int level, const char* line) {
  if (level <= SMASHPOST_LOG_WARNING) std::fprintf(stderr, "smashpost: %s\n", line);
}

}  // namespace

bool host_is_ffmpeg() {
  static const std::string kHost = platform::program_name();
  return kHost.starts_with("ffmpeg") || kHost == "ffplay" || kHost == "ffprobe" || kHost == "mpv";
}

std::shared_ptr<Engine> Engine::find(const Key& key, std::thread::id owner, std::shared_ptr<Engine> earlier) {
  static std::mutex mutex;
  static std::vector<std::weak_ptr<Engine>> engines;
  const std::lock_guard lock(mutex);
  std::erase_if(engines, [](const auto& engine) { return engine.expired(); });
  bool scattered = false;
  for (const std::weak_ptr<Engine>& entry : engines) {
    std::shared_ptr<Engine> other = entry.lock();
    if (!other || other == earlier || other->key_ != key) continue;
    if (!other->temporal_) return other;
    if (other->owner_ == owner || host_is_ffmpeg()) continue;
    scattered = true;
    if (!other->scattered_.exchange(true)) {
      print_warning(nullptr, SMASHPOST_LOG_WARNING,
                    "the effects that use earlier frames (such as TAA) are off, since frames are rendered in parallel; "
                    "turn off parallel processing, or use real_time=-1, to have them");
    }
    break;
  }
  const bool reusable = earlier && earlier.use_count() == 1 && earlier->key_.values[kOptions] == key.values[kOptions];
  std::shared_ptr<Engine> engine = reusable ? std::move(earlier) : std::make_shared<Engine>();
  smashpost_set_log(engine->instance_.get(), print_warning, nullptr);
  apply_values(key.values, engine->instance_);
  engine->temporal_ = engine->instance_.check(smashpost_is_temporal(engine->instance_.get())) == 1;
  engine->key_ = key;
  engine->owner_ = owner;
  engine->scattered_ = engine->scattered_ || scattered;
  if (!reusable) engines.push_back(engine);
  return engine;
}

bool Engine::follows(double time) {
  const double step = time - std::exchange(last_time_, time).value_or(time);
  if (step > 0) frame_time_ = std::min(frame_time_, step);
  return step > 0 && step < 1.5 * frame_time_ && !scattered_;
}

void Engine::process(const smashpost_frame& input, const smashpost_frame& output) {
  const std::lock_guard lock(turn_);
  // After a seek, what it remembers is of another scene.
  if (temporal_ && !host_is_ffmpeg() && !follows(input.time)) instance_.check(smashpost_flush(instance_.get()));
  instance_.check(smashpost_process(instance_.get(), &input, &output));
}

}  // namespace smashpost::filters
