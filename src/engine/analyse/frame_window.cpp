#include "engine/analyse/frame_window.h"

namespace smashpost {
namespace {

/// Adds `frame` as the next neighbour on one side. `step` leads to it from the one before it on that side.
void extend(std::vector<Neighbour>& side, const FrameWindow::Member& frame, const Motion::Field& step) {
  side.push_back({frame.picture,
                  side.empty() ? step : motion::chained(side.back().field, step, frame.picture.format.size),
                  frame.index, frame.owner});
}

}  // namespace

std::shared_future<Motion> FrameWindow::add(Member frame, const MotionSettings& settings,
                                            const std::optional<motion::Vectors>& vectors, const Executor& executor) {
  if (executor != executor_) cut();
  executor_ = executor;
  if (!tracker_) tracker_.emplace(settings, frame.number);
  // The entry keeps the pixels, and is dropped only once its motion has been waited for.
  std::shared_future<Motion> motion =
      executor_.start([this, picture = frame.picture, hud = frame.hud, with_hud = frame.with_hud, vectors] {
        return tracker_->next(picture, vectors, hud ? &hud->pixels() : nullptr, with_hud);
      });
  entries_.push_back({std::move(frame), motion});
  return motion;
}

void FrameWindow::cut() {
  if (!tracker_) return;
  executor_.wait_for(executor_.start([] {}));
  tracker_.reset();
}

void FrameWindow::clear() {
  cut();
  entries_.clear();
}

std::array<std::vector<Neighbour>, 2> FrameWindow::neighbours_of(int64_t index, const Window& wanted) {
  for (const Entry& entry : entries_) {
    if (entry.frame.index <= index + wanted.lookahead) executor_.wait_for(entry.motion);
  }
  const auto is_past = [&](const Entry& entry) { return entry.frame.index < index; };
  // Of the past, only the first frame of each recent moment is needed. One of those may be this frame's own moment.
  // A pause starts anew with each of its frames, as it does for the tracker.
  std::erase_if(entries_, [&](const Entry& entry) {
    return is_past(entry) && entry.is(Motion::Kind::kRepeat) && !entry.motion.get().paused;
  });
  while (std::ranges::count_if(entries_, is_past) > wanted.before + 1) entries_.pop_front();
  const auto own = std::find_if_not(entries_.cbegin(), entries_.cend(), is_past);
  return {before(own, own->motion.get().paused ? 0 : wanted.before), after(own, wanted)};
}

std::vector<Neighbour> FrameWindow::before(const Place& own, int count) const {
  std::vector<Neighbour> found;
  auto moment = own->is(Motion::Kind::kRepeat) && own != entries_.begin() ? own - 1 : own;
  for (; std::ssize(found) < count && moment != entries_.begin() && moment->is(Motion::Kind::kMoved); --moment) {
    if (!(moment - 1)->frame.owner) break;
    extend(found, (moment - 1)->frame, moment->motion.get().field);
  }
  return found;
}

std::vector<Neighbour> FrameWindow::after(const Place& own, const Window& wanted) const {
  std::vector<Neighbour> found;
  for (auto later = own + 1; later != entries_.end() && std::ssize(found) < wanted.after; ++later) {
    if (later->frame.index > own->frame.index + wanted.lookahead || !later->frame.owner ||
        later->is(Motion::Kind::kCut))
      break;
    if (later->is(Motion::Kind::kMoved)) extend(found, later->frame, later->motion.get().onward);
  }
  return found;
}

}  // namespace smashpost
