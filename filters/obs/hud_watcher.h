#pragma once

#include <condition_variable>
#include <mutex>
#include <optional>
#include <thread>

#include "instance.h"
#include "obs/look.h"

namespace smashpost::filters {

/// Finds each frame's mask on a thread of its own. No call waits for it, but for the destructor.
class HudWatcher {
 public:
  /// The finder's view of an RGBA frame. Its pixels stay in use until is_busy() is false.
  struct Picture {
    uint8_t* pixels = nullptr;
    uint32_t stride = 0;
    Size size;
    double time = 0;
  };

  explicit HudWatcher(LiveHud wanted) : wanted_(std::move(wanted)), thread_([this] { run(); }) {}
  HudWatcher(const HudWatcher&) = delete;
  HudWatcher& operator=(const HudWatcher&) = delete;
  ~HudWatcher();

  [[nodiscard]] bool is_busy();
  /// It must not be busy.
  void look_at(const Picture& picture);
  /// The newest mask, once. It is empty when nothing is kept.
  std::optional<Mask> take_mask();

 private:
  void run();
  Mask mask_of(const Picture& picture, const Instance& instance);

  const LiveHud wanted_;
  Size size_;   ///< That the instance is set up for.
  Mask fixed_;  ///< `wanted_.fixed` at that size.
  std::mutex mutex_;
  std::condition_variable wake_;
  std::optional<Picture> picture_;
  std::optional<Mask> mask_;
  bool stopping_ = false;
  std::thread thread_;  ///< Last, so that it starts when the rest is ready.
};

}  // namespace smashpost::filters
