#include "engine/analyse/frame_window.h"

#include <algorithm>
#include <cassert>

namespace smashpost {
namespace {

using Kind = Motion::Kind;

/// Adds `frame` as the next neighbour on one side. `step` leads to it from the one before it on that side.
void extend(std::vector<Frame::Neighbour>& side, const SharedFrame& frame, const Motion::Field& step) {
  side.push_back({frame, side.empty() ? step : motion::chained(side.back().field, step, frame->input.format.size)});
}

}  // namespace

void FrameWindow::set_executor(const Executor& executor) {
  if (executor != executor_) wait();
  executor_ = executor;
}

void FrameWindow::add(const SharedFrame& frame, const MotionSettings& settings) {
  assert(frames_.empty() || frames_.back()->index < frame->index);
  if (!tracker_) tracker_.emplace(settings, frame->number);
  // The window keeps the frame until this has ended.
  frame->motion_search = executor_.start([&tracker = *tracker_, &own = *frame] {
    const auto vectors = own.vectors ? std::optional(motion::Vectors{*own.vectors, own.vector_scale}) : std::nullopt;
    own.motion = tracker.next(own.input, vectors, own.hud ? &own.hud->pixels() : nullptr, own.with_hud);
  });
  frames_.push_back(frame);
}

const Motion& FrameWindow::motion_of(const SharedFrame& frame) const {
  executor_.wait_for(frame->motion_search);
  frame->motion_search.get();
  return frame->motion.value();
}

void FrameWindow::wait() const {
  if (!frames_.empty()) executor_.wait_for(frames_.back()->motion_search);
}

void FrameWindow::cut() {
  wait();
  tracker_.reset();
}

void FrameWindow::clear() {
  cut();
  frames_.clear();
}

void FrameWindow::complete(Frame& frame, const Window& wanted) {
  const auto is_past = [&](const SharedFrame& other) { return other->index < frame.index; };
  // Of the past, only the first frame of each recent moment is needed. One of those may be this frame's own moment.
  // A pause starts anew with each of its frames, as it does for the tracker.
  std::erase_if(frames_, [&](const SharedFrame& other) {
    return is_past(other) && motion_of(other).kind == Kind::kRepeat && !motion_of(other).paused;
  });
  while (std::ranges::count_if(frames_, is_past) > wanted.before + 1) frames_.pop_front();
  const auto own = std::find_if_not(frames_.cbegin(), frames_.cend(), is_past);
  assert(own != frames_.end() && own->get() == &frame);
  frame.neighbours = {before(own, motion_of(*own).paused ? 0 : wanted.before), after(own, wanted)};
}

std::vector<Frame::Neighbour> FrameWindow::before(const Place& own, int count) const {
  std::vector<Frame::Neighbour> found;
  auto moment = motion_of(*own).kind == Kind::kRepeat && own != frames_.begin() ? own - 1 : own;
  for (; std::ssize(found) < count && moment != frames_.begin() && motion_of(*moment).kind == Kind::kMoved; --moment) {
    if (!moment[-1]->input.owner) break;
    extend(found, moment[-1], motion_of(*moment).field);
  }
  return found;
}

std::vector<Frame::Neighbour> FrameWindow::after(const Place& own, const Window& wanted) const {
  std::vector<Frame::Neighbour> found;
  for (auto later = own + 1; later != frames_.end() && std::ssize(found) < wanted.after; ++later) {
    if ((*later)->index > (*own)->index + wanted.lookahead || !(*later)->input.owner) break;
    const Motion& motion = motion_of(*later);
    if (motion.kind == Kind::kCut) break;
    if (motion.kind == Kind::kMoved) extend(found, *later, motion.onward);
  }
  return found;
}

}  // namespace smashpost
