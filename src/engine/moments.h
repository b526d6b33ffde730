#pragma once

#include <deque>

#include "engine/input.h"
#include "motion/pair.h"
#include "motion/repeat_finder.h"

namespace smashpost {

/// A frame of the source that new frames are made from.
struct Moment {
  Input input;
  int64_t number = 0;
  bool starts_stream = false;  ///< Nothing leads up to it, as after a time that went back.
  bool follows_on = false;     ///< There is motion to find between the moment before and this one.

  // These are filled in when they are first needed.
  std::optional<SharedMask> hud;  ///< What must not be moved, at the frame's size.
  std::shared_ptr<const motion::Thumbnail> thumbnail;
};

/// The source's frames, less those that only repeat the one before, as in 30 fps play that was recorded at 60. A longer
/// run of repeats is a pause, and is kept.
class Moments {
 public:
  void push(Input input);
  /// The next frame starts a new stream.
  void end();

  /// Oldest first. The caller takes from the front those that it is done with.
  std::deque<Moment> list;

 private:
  void add(Input input, bool follows_on);
  void keep_repeats();

  motion::RepeatFinder finder_;
  std::vector<Input> repeats_;  ///< Of the last moment, while it is not known whether they are a pause.
  bool paused_ = false;
  std::optional<double> last_time_;
  Format last_format_;
};

}  // namespace smashpost
