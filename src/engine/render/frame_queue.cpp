#include "engine/render/frame_queue.h"

namespace smashpost {

void FrameQueue::expect(const std::shared_ptr<const Planned>& planned) {
  if (frames_.empty() || frames_.back().state != State::kWaiting) configure(planned);
}

void FrameQueue::configure(const std::shared_ptr<const Planned>& planned) {
  if (planned == configured_) return;
  finish_started(0);
  configured_.reset();
  runner_.configure(planned->settings, planned->plan, planned->executor);
  configured_ = planned;
}

void FrameQueue::push(Entry entry) {
  std::shared_future<Motion> motion;
  if (const FrameJob& job = entry.job; entry.planned->window.motion) {
    motion = window_.add({job.index, job.input, entry.owner, job.hud, entry.number, job.with_hud},
                         entry.planned->settings.of<MotionSettings>(), entry.vectors, entry.planned->executor);
  } else {
    cut();
  }
  frames_.push_back({std::move(entry), State::kWaiting, std::move(motion)});
  for (int i = 0; i < size() && i + delay(frames_[i]) < size(); ++i) start(i);
}

void FrameQueue::push_finished(std::shared_ptr<const Planned> planned) {
  for (int i = 0; i < size(); ++i) start(i);
  cut();
  frames_.push_back({{std::move(planned)}, State::kFinished});
}

void FrameQueue::start(size_t index) {
  Queued& frame = frames_[index];
  if (frame.state != State::kWaiting) return;
  frame.state = State::kFinished;  // If anything throws, the back end has nothing to finish.
  configure(frame.entry.planned);
  finish_started(runner_.frames_in_flight() - 1);
  if (frame.motion.valid()) {
    frame.entry.job.neighbours = window_.neighbours_of(frame.entry.job.index, frame.entry.planned->window);
    frame.entry.job.motion = &frame.motion.get();
  }
  runner_.submit(frame.entry.job);
  frame.state = State::kStarted;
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
  window_.clear();
  for (Queued& frame : frames_) {
    if (frame.state == State::kStarted) runner_.drop_oldest();
  }
  frames_.clear();
  configured_.reset();
}

}  // namespace smashpost
