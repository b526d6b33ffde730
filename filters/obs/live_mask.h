#pragma once

#include <obs.h>

#include <array>

#include "obs/graphics.h"
#include "obs/hud_watcher.h"

namespace smashpost::filters {

/// The mask of a live source, from two frames ago. All of its life must be inside OBS's graphics context.
///
/// In one frame the picture is copied to a staging surface. In the next that copy has arrived, and is handed to the
/// watcher's thread. In the one after that the mask is uploaded. So the render thread waits for neither the GPU nor the
/// watcher. On a machine where the watcher needs longer than a frame, frames are passed over and the mask is older.
class LiveMask {
 public:
  explicit LiveMask(const LiveHud& wanted);
  LiveMask(const LiveMask&) = delete;
  LiveMask& operator=(const LiveMask&) = delete;
  ~LiveMask();

  [[nodiscard]] const LiveHud& wanted() const { return wanted_; }
  /// The size to draw the source at for advance().
  [[nodiscard]] Size size() const { return size_; }
  /// Once a frame. `picture` holds the source as GS_RGBA, and `time` is in seconds.
  void advance(gs_texture_t* picture, double time);
  /// Whether any mask has been found yet.
  [[nodiscard]] bool has_begun() const { return begun_; }
  /// Null when nothing is kept.
  [[nodiscard]] gs_texture_t* texture() const { return keeps_any_ ? texture_.get() : nullptr; }

 private:
  using Surface = std::unique_ptr<gs_stagesurf_t, Free<gs_stagesurface_destroy>>;

  LiveHud wanted_;
  Size size_;
  Surface arriving_;  ///< The GPU copies into this one.
  Surface watched_;   ///< The watcher reads this one.
  std::optional<double> arriving_time_;
  bool mapped_ = false;
  Texture texture_;
  bool begun_ = false;
  bool keeps_any_ = false;
  std::unique_ptr<HudWatcher> watcher_;
};

}  // namespace smashpost::filters
