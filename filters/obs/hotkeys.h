#pragma once

#include <obs.h>

#include <array>
#include <mutex>

#include "obs/baker.h"

namespace smashpost::filters {

/// The keys for the next and the previous LUT. They belong to the filter's source, since OBS gives none to a filter
/// that it has loaded from a scene collection.
class Hotkeys {
 public:
  explicit Hotkeys(Baker& baker) : baker_(baker) {}
  Hotkeys(const Hotkeys&) = delete;
  Hotkeys& operator=(const Hotkeys&) = delete;
  ~Hotkeys() { detach(); }

  /// Once a frame: OBS 29 does not say when a filter gets its source.
  void attach(obs_source_t* filter);
  void detach();

 private:
  Baker& baker_;
  std::mutex mutex_;
  const obs_source_t* parent_ = nullptr;  ///< It stays set after detach(), until OBS has cleared its own.
  std::array<obs_hotkey_id, 2> keys_{OBS_INVALID_HOTKEY_ID, OBS_INVALID_HOTKEY_ID};
};

}  // namespace smashpost::filters
