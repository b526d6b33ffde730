#include "engine/render/frame_queue.h"
#include <cassert>

namespace smashpost {

void FrameQueue::expect(const std::shared_ptr<const Planned>& planned) {
  if (frames_.empty() || frames_.back().state != State::kWaiting) configure(planned);
}

void FrameQueue::configure(const std::shared_ptr<const Planned>& planned) {
  if (planned == configured_) return;
  if (!runner_.continues_with(*planned)) finish_started(0);
  configured_.reset();
  runner_.configure(planned);
  configured_ = planned;
}

void FrameQueue::push(const SharedFrame& frame, const std::shared_ptr<const Planned>& planned) {
  planned->window.motion ? window_.add(frame, planned->planner->settings().of<MotionSettings>()) : window_.cut();
  frames_.push_back({frame, planned});
  for (int i = 0; i < size() && i + delay(frames_[i]) < size(); ++i) start(frames_[i]);
}

void FrameQueue::push_finished(const SharedFrame& frame, const std::shared_ptr<const Planned>& planned) {
  for (Queued& queued : frames_) start(queued);
  window_.cut();
  frames_.push_back({frame, planned, State::kFinished});
}

bool FrameQueue::oldest_is_due(Urgency urgency) const {
  if (frames_.empty()) return false;
  if (urgency == Urgency::kWhenFull) return size() >= runner_.frames_in_flight() + delay(frames_.front());
  return urgency == Urgency::kNow || size() > frames_.front().planned->window.lookahead;
}

void FrameQueue::start(Queued& queued) {
  if (queued.state != State::kWaiting) return;
  queued.state = State::kFinished;  // If anything throws, the back end has nothing to finish.
  configure(queued.planned);
  finish_started(runner_.frames_in_flight() - 1);
  if (queued.frame->motion_search.valid()) window_.complete(*queued.frame, queued.planned->window);
  runner_.submit(queued.frame);
  queued.state = State::kStarted;
}

void FrameQueue::finish_started(int left) {
  auto started = std::ranges::count(frames_, State::kStarted, &Queued::state);
  for (auto queued = frames_.begin(); started > left; ++queued) {
    if (queued->state != State::kStarted) continue;
    --started;
    queued->state = State::kFinished;
    runner_.finish_oldest();
  }
}

SharedFrame FrameQueue::pop() {
  assert(!frames_.empty());
  try {
    start(frames_.front());
    if (frames_.front().state == State::kStarted) runner_.finish_oldest();
  } catch (...) {
    remove_oldest();
    throw;
  }
  return remove_oldest();
}

SharedFrame FrameQueue::remove_oldest() {
  SharedFrame frame = std::move(frames_.front().frame);
  frames_.pop_front();
  frame->neighbours = {};  // Two neighbours would otherwise keep each other alive.
  return frame;
}

void FrameQueue::clear() {
  window_.clear();
  for (; !frames_.empty(); remove_oldest()) {
    if (frames_.front().state == State::kStarted) runner_.drop_oldest();
  }
  configured_.reset();
}

}  // namespace smashpost
