#include "obs/live_mask.h"

#include <utility>

namespace smashpost::filters {

// The HUD is found at 720p at most, so a 4K source is halved to spare the copy.
LiveMask::LiveMask(const LiveHud& wanted)
    : wanted_(wanted),
      size_(shrunk(wanted.source, wanted.source.width > 2560 ? 2 : 1)),
      arriving_(gs_stagesurface_create(size_.width, size_.height, GS_RGBA)),
      watched_(gs_stagesurface_create(size_.width, size_.height, GS_RGBA)),
      texture_(gs_texture_create(size_.width, size_.height, GS_R8, 1, nullptr, GS_DYNAMIC)),
      watcher_(std::make_unique<HudWatcher>(wanted)) {}

LiveMask::~LiveMask() {
  watcher_.reset();
  if (mapped_) gs_stagesurface_unmap(watched_.get());
}

void LiveMask::advance(gs_texture_t* picture, double time) {
  if (picture == nullptr || !arriving_ || !watched_ || !texture_) return;
  if (!watcher_->is_busy()) {
    if (const std::optional<Mask> mask = watcher_->take_mask()) {
      begun_ = true;
      keeps_any_ = !mask->empty();
      if (keeps_any_) gs_texture_set_image(texture_.get(), mask->pixels.data(), mask->width, false);
    }
    if (std::exchange(mapped_, false)) gs_stagesurface_unmap(watched_.get());
    if (arriving_time_) {
      std::swap(arriving_, watched_);
      HudWatcher::Picture copy{.size = size_, .time = *arriving_time_};
      mapped_ = gs_stagesurface_map(watched_.get(), &copy.pixels, &copy.stride);
      if (mapped_) watcher_->look_at(copy);
    }
  }
  gs_stage_texture(arriving_.get(), picture);
  arriving_time_ = time;
}

}  // namespace smashpost::filters
