#include "media/read/side_video.h"

#include "base/error.h"

namespace smashpost::media {

SideVideo::SideVideo(const std::string& path, Channels channels, const Log& log)
    : reader_(path, {.channels = channels, .is_data = true}, log) {}

FramePtr SideVideo::frame(int64_t index) {
  while (index_ < index) {
    FramePtr next = reader_.next_frame();
    if (!next && reader_.input().is_still()) break;
    if (!next) throw Error("{}: it ends after {} frames, and the input has more", reader_.input().name(), index_ + 1);
    current_ = std::move(next);
    ++index_;
  }
  return FramePtr(allocated(av_frame_clone(current_.get())));
}

}  // namespace smashpost::media
