#include "obs/hotkeys.h"

#include <utility>

namespace smashpost::filters {
namespace {

template <int Steps>
void on_key(void* baker, obs_hotkey_id /*id*/, obs_hotkey_t* /*key*/, bool pressed) {
  if (pressed) static_cast<Baker*>(baker)->step(Steps);
}

}  // namespace

void Hotkeys::attach(obs_source_t* filter) {
  const std::lock_guard lock(mutex_);
  obs_source_t* parent = obs_filter_get_parent(filter);
  if (std::exchange(parent_, parent) == parent || parent == nullptr) return;
  for (obs_source_t* owner : {parent, filter}) {  // A private source has no hotkeys.
    if (keys_[0] != OBS_INVALID_HOTKEY_ID) return;
    keys_ = {obs_hotkey_register_source(owner, "smashpost.next", "Next stage LUT", on_key<1>, &baker_),
             obs_hotkey_register_source(owner, "smashpost.previous", "Previous stage LUT", on_key<-1>, &baker_)};
  }
}

void Hotkeys::detach() {
  const std::lock_guard lock(mutex_);
  for (obs_hotkey_id& key : keys_) {
    if (key != OBS_INVALID_HOTKEY_ID) obs_hotkey_unregister(std::exchange(key, OBS_INVALID_HOTKEY_ID));
  }
}

}  // namespace smashpost::filters
