#include "media/read/side_video.h"

#include "base/error.h"

namespace smashpost::media {

SideVideo::SideVideo(const std::string& path, Channels channels, const VideoReader& main, const Log& log)
    : reader_(path, {.threads = main.setup().threads, .channels = channels, .is_data = true}, log),
      current_(reader_.next_frame()),
      next_(reader_.next_frame()) {
  const int64_t own = reader_.input().context().duration;
  const int64_t whole = main.input().context().duration;
  by_time_ = reader_.input().files().size() == 1 && main.input().files().size() == 1 && own > 0 && whole > 0 &&
             std::abs(own - whole) <= std::max(whole / 50, kSecond / 20);
}

FramePtr SideVideo::frame(double seconds, int64_t number) {
  constexpr double kRounding = 0.0011;  // Either time may have been rounded to the millisecond.
  while (next_ && (by_time_ ? seconds_of(*next_) <= seconds + kRounding : number_ < number)) {
    current_ = std::exchange(next_, reader_.next_frame());
    ++number_;
  }
  const bool ran_out =
      by_time_ ? !next_ && seconds > seconds_of(*current_) + 1 / av_q2d(reader_.rate()) - kRounding : number_ < number;
  if (ran_out && !reader_.input().is_still())
    throw Error("{}: it ends after {} frames, and the input has more", reader_.input().name(), number_ + 1);
  return FramePtr(allocated(av_frame_clone(current_.get())));
}

}  // namespace smashpost::media
