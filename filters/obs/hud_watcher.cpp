#include "obs/hud_watcher.h"

#include <util/base.h>

#include <utility>

#include "screen/mask.h"
#include "screen/settings.h"

namespace smashpost::filters {

HudWatcher::~HudWatcher() {
  {
    const std::lock_guard lock(mutex_);
    stopping_ = true;
  }
  wake_.notify_one();
  thread_.join();
}

bool HudWatcher::is_busy() {
  const std::lock_guard lock(mutex_);
  return picture_.has_value();
}

void HudWatcher::look_at(const Picture& picture) {
  const std::lock_guard lock(mutex_);
  picture_ = picture;
  wake_.notify_one();
}

std::optional<Mask> HudWatcher::take_mask() {
  const std::lock_guard lock(mutex_);
  return std::exchange(mask_, std::nullopt);
}

void HudWatcher::run() {
  std::optional<Instance> instance;
  bool failed = false;
  std::unique_lock lock(mutex_);
  while (true) {
    wake_.wait(lock, [&] { return stopping_ || picture_.has_value(); });
    if (stopping_) return;
    const Picture picture = picture_.value_or(Picture());
    lock.unlock();
    std::optional<Mask> mask;
    try {
      if (!instance) instance.emplace();
      mask = mask_of(picture, *instance);
    } catch (const std::exception& error) {
      if (!std::exchange(failed, true)) blog(LOG_WARNING, "[smashpost] the HUD cannot be found: %s", error.what());
    }
    lock.lock();
    if (mask) mask_ = std::move(mask);
    picture_.reset();
  }
}

Mask HudWatcher::mask_of(const Picture& picture, const Instance& instance) {
  if (std::exchange(size_, picture.size) != picture.size) {
    instance.set("hud", wanted_.hud);
    instance.set("threads", "2");  // The game and the encoder need the other cores.
    if (wanted_.game) instance.set("game", as_text(rescaled(*wanted_.game, wanted_.source, size_)));
    if (!wanted_.fixed.empty()) fixed_ = scale_mask(wanted_.fixed, size_);
  }
  smashpost_frame frame{"rgb0", size_.width, size_.height, {picture.pixels}, {picture.stride}};
  frame.time = picture.time;
  Mask mask(size_);
  instance.check(smashpost_find_mask(instance.get(), &frame, mask.pixels.data()));
  add_patch(mask, fixed_, 0, 0);
  if (keeps_nothing(mask)) return {};
  return mask;
}

}  // namespace smashpost::filters
