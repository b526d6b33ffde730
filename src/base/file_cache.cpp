#include "base/file_cache.h"

#include <algorithm>
#include <chrono>
#include <thread>

namespace smashpost {
namespace {

/// A file's time of change comes from a clock that ticks only every few milliseconds, so a second write in the same
/// tick would leave no trace. Waiting for that tick to end makes sure that every later write is seen.
void outwait_last_write(const platform::FileInfo& file) {
  constexpr std::chrono::milliseconds kTick{20};
  const auto age = std::chrono::system_clock::now().time_since_epoch() - std::chrono::nanoseconds(file.changed);
  if (age > -kTick && age < kTick) std::this_thread::sleep_for(kTick);
}

}  // namespace

std::any FileCache::find_or_make(const std::type_info& type, const std::vector<std::string>& paths,
                                 const std::string& variant, const std::function<std::any()>& make) {
  constexpr size_t kMostEntries = 64;
  Entry wanted{paths, variant};
  for (const std::string& path : paths) wanted.stamps.push_back(platform::info_of(path));

  const std::lock_guard lock(mutex_);
  const auto found = std::find_if(entries_.begin(), entries_.end(), [&](const Entry& entry) {
    return entry.value.type() == type && entry.paths == paths && entry.variant == variant;
  });
  if (found != entries_.end() && found->stamps == wanted.stamps) {
    entries_.splice(entries_.begin(), entries_, found);
    return found->value;
  }
  if (found != entries_.end()) entries_.erase(found);
  for (const std::optional<platform::FileInfo>& stamp : wanted.stamps) {
    if (stamp) outwait_last_write(*stamp);
  }
  wanted.value = make();
  entries_.push_front(std::move(wanted));
  if (entries_.size() > kMostEntries) entries_.pop_back();
  return entries_.front().value;
}

}  // namespace smashpost
