#include "engine/moments.h"

#include <atomic>

#include "motion/tracker.h"

namespace smashpost {

void Moments::push(Input input) {
  if (last_time_ && input.time <= *last_time_) end();
  const bool starts = !std::exchange(last_time_, input.time);
  const bool alike = std::exchange(last_format_, input.picture.format) == input.picture.format && !starts;
  const bool would_pause = paused_ || std::ssize(repeats_) == motion::kMostRepeats;
  if (finder_.repeats(input.picture, would_pause || !alike) && alike) {
    repeats_.push_back(std::move(input));
    paused_ = would_pause;
    if (paused_) keep_repeats();
    return;
  }
  repeats_.clear();
  paused_ = false;
  add(std::move(input), alike);
  list.back().starts_stream = starts;
}

void Moments::end() {
  keep_repeats();
  paused_ = false;
  last_time_.reset();
}

void Moments::add(Input input, bool follows_on) {
  // A back end may still hold the frames of an earlier stream under their numbers, so no number is used twice.
  static std::atomic<int64_t> count = 0;
  list.push_back({std::move(input), count++, false, follows_on});
}

void Moments::keep_repeats() {
  for (Input& repeat : std::exchange(repeats_, {})) add(std::move(repeat), false);
}

}  // namespace smashpost
