#include "engine/frame_queue.h"

namespace smashpost {

void FrameQueue::expect(const std::shared_ptr<const Planned>& planned) {
  if (frames_.empty() || frames_.back().state != State::kWaiting) configure(planned);
}

void FrameQueue::configure(const std::shared_ptr<const Planned>& planned) {
  if (planned == configured_) return;
  finish_started(0);
  configured_.reset();
  runner_.configure(planned->settings, planned->plan);
  configured_ = planned;
}

void FrameQueue::push(Entry entry) {
  frames_.push_back({std::move(entry)});
  for (int i = 0; i < size() && i + delay(frames_[i]) < size(); ++i) start(i);
}

void FrameQueue::push_finished(std::shared_ptr<const Planned> planned) {
  for (int i = 0; i < size(); ++i) start(i);
  frames_.push_back({{std::move(planned)}, State::kFinished});
}

void FrameQueue::start(size_t index) {
  Queued& frame = frames_[index];
  if (frame.state != State::kWaiting) return;
  frame.state = State::kFinished;  // If anything throws, the back end has nothing to finish.
  configure(frame.entry.planned);
  finish_started(runner_.frames_in_flight() - 1);
  if (frame.entry.motion.valid()) frame.entry.job.motion = &frame.entry.motion.get();
  if (frame.entry.planned->plan.first_that(&Traits::needs_neighbours) != nullptr) {
    find_neighbours(index);
  } else {
    latest_ = earlier_ = {};
  }
  runner_.submit(frame.entry.job);
  frame.state = State::kStarted;
}

void FrameQueue::find_neighbours(size_t index) {
  Queued& frame = frames_[index];
  FrameJob& job = frame.entry.job;
  if (job.motion->kind != Motion::Kind::kRepeat) {
    earlier_ = job.motion->kind == Motion::Kind::kMoved ? latest_ : Moment{};
    latest_ = {frame.entry.copy, job.index};
  }
  if (earlier_.picture && !job.motion->paused) {
    frame.neighbours[0] = earlier_.picture;
    job.neighbours[0] = {earlier_.picture->view(), job.motion->field, earlier_.index};
  }
  for (size_t i = index + 1; i < frames_.size() && i <= index + frame.entry.planned->plan.lookahead(); ++i) {
    const Entry& later = frames_[i].entry;
    if (!later.motion.valid() || !later.copy || later.motion.get().kind == Motion::Kind::kCut) break;
    if (later.motion.get().kind == Motion::Kind::kRepeat) continue;
    frame.neighbours[1] = later.copy;
    job.neighbours[1] = {later.copy->view(), later.motion.get().onward, later.job.index};
    break;
  }
}

void FrameQueue::finish_started(int left) {
  auto started =
      std::count_if(frames_.begin(), frames_.end(), [](const Queued& frame) { return frame.state == State::kStarted; });
  for (Queued& frame : frames_) {
    if (frame.state != State::kStarted || started-- <= left) continue;
    frame.state = State::kFinished;
    runner_.finish_oldest();
  }
}

void FrameQueue::finish_oldest() {
  try {
    start(0);
    if (std::exchange(frames_.front().state, State::kFinished) == State::kStarted) runner_.finish_oldest();
  } catch (...) {
    frames_.pop_front();
    throw;
  }
  frames_.pop_front();
}

void FrameQueue::clear() {
  for (Queued& frame : frames_) {
    if (frame.state == State::kStarted) runner_.drop_oldest();
  }
  frames_.clear();
  latest_ = earlier_ = {};
  configured_.reset();
}

}  // namespace smashpost
