#include "motion/repeat_finder.h"

#include "motion/luma.h"
#include "motion/match.h"

namespace smashpost::motion {

struct RepeatFinder::State {
  cv::Mat current;
  cv::Mat earlier;
};

RepeatFinder::RepeatFinder() : state_(std::make_unique<State>()) {}
RepeatFinder::RepeatFinder(RepeatFinder&&) noexcept = default;
RepeatFinder& RepeatFinder::operator=(RepeatFinder&&) noexcept = default;
RepeatFinder::~RepeatFinder() = default;

bool RepeatFinder::repeats(const FrameView& frame, bool holds) {
  auto& [current, earlier] = *state_;
  luma_bytes(frame, current);
  const bool same = current.size() == earlier.size() && is_repeat(current, earlier);
  if (!same || holds) cv::swap(current, earlier);
  return same;
}

}  // namespace smashpost::motion
