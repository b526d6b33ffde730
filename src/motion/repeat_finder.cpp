#include "motion/repeat_finder.h"

#include <cmath>
#include "motion/luma.h"
#include "motion/match.h"

namespace smashpost::motion {

struct RepeatFinder::State {
  cv::Mat current;
  cv::Mat earlier;
  double last_step = 0;
};

RepeatFinder::RepeatFinder() : state_(std::make_unique<State>()) {}
RepeatFinder::RepeatFinder(RepeatFinder&&) noexcept = default;
RepeatFinder& RepeatFinder::operator=(RepeatFinder&&) noexcept = default;
RepeatFinder::~RepeatFinder() = default;

bool RepeatFinder::repeats(const FrameView& frame, bool holds) {
  auto& [current, earlier, last_step] = *state_;
  luma_bytes(frame, current);
  const bool alike = current.size() == earlier.size();
  const bool same = alike && (is_repeat(current, earlier) || is_compressed_repeat(current, earlier, last_step));
  if (!same) last_step = alike ? mean_change(current, earlier) : INFINITY;
  if (!same || holds) cv::swap(current, earlier);
  return same;
}

}  // namespace smashpost::motion
