#pragma once

#include <deque>
#include <functional>
#include <map>
#include <memory>
#include <typeindex>
#include <unordered_map>

#include "vulkan/texture.h"

// What outlasts a frame on the device.

namespace smashpost::vulkan {

/// Objects that effects keep from frame to frame, such as a history. One that a frame does not ask for is freed.
class Memory {
 public:
  /// The T that belongs to `owner`, which may be null. It is made from `arguments` on first use.
  template <typename T, typename... Arguments>
  T& of(const std::shared_ptr<const void>& owner, Arguments&&... arguments) {
    Entry& entry = entries_[{typeid(T), owner.get()}];
    if (!entry.value) entry = {owner, std::make_shared<T>(std::forward<Arguments>(arguments)...)};
    entry.used = true;
    return *static_cast<T*>(entry.value.get());
  }

  void end_frame() {
    std::erase_if(entries_, [](const auto& entry) { return !entry.second.used; });
    for (auto& entry : entries_) entry.second.used = false;
  }

 private:
  struct Entry {
    std::shared_ptr<const void> owner;  ///< Held so that its address stays unique.
    std::shared_ptr<void> value;
    bool used = false;
  };
  using Key = std::pair<std::type_index, const void*>;
  struct ByOwner {
    size_t operator()(const Key& key) const { return std::hash<const void*>()(key.second); }
  };
  std::unordered_map<Key, Entry, ByOwner> entries_;  // Unordered for the reason in base/by_type.h.
};

/// Scratch targets and uploaded tables.
class TextureStore {
 public:
  /// The next scratch texture. Frames ask in the same order, so each gets last frame's back.
  Texture& scratch() {
    if (scratch_used_ == scratch_.size()) scratch_.emplace_back();
    return scratch_[scratch_used_++];
  }

  /// The texture made from `source`, filled on first use. `part` tells several from one source apart.
  pl_tex table(const std::shared_ptr<const void>& source, int part, const std::function<void(Texture&)>& fill) {
    Texture& texture = tables_.of<std::map<int, Texture>>(source)[part];
    if (texture.get() == nullptr) fill(texture);
    return texture.get();
  }

  /// Frees the tables that the frame did not use.
  void end_frame() {
    scratch_used_ = 0;
    tables_.end_frame();
  }

 private:
  std::deque<Texture> scratch_;
  size_t scratch_used_ = 0;
  Memory tables_;
};

}  // namespace smashpost::vulkan
