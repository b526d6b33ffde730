#pragma once

#include "engine/analyse/frame_window.h"
#include "engine/render/runner.h"

namespace smashpost {

/// The frames that the Renderer has taken and not yet given. A frame waits here for its motion and for the frames after
/// it, and is then handed to the back end with its neighbours.
class FrameQueue {
 public:
  FrameQueue(const StageContext& context, FrameWindow& window) : runner_(context), window_(window) {}
  FrameQueue(const FrameQueue&) = delete;
  FrameQueue& operator=(const FrameQueue&) = delete;
  ~FrameQueue() { clear(); }

  /// Opens the back end for a plan now, unless frames of an earlier one are waiting.
  void expect(const std::shared_ptr<const Planned>& planned);
  [[nodiscard]] std::string backend_name() const { return runner_.name(); }

  void push(const SharedFrame& frame, const std::shared_ptr<const Planned>& planned);
  /// Keeps the place of a frame whose result is already written. No frame sees past it.
  void push_finished(const SharedFrame& frame, const std::shared_ptr<const Planned>& planned);
  [[nodiscard]] int size() const { return static_cast<int>(frames_.size()); }
  [[nodiscard]] bool oldest_is_due(Urgency urgency) const;
  /// Finishes the oldest frame, using whatever later frames have arrived. It is removed even if that fails.
  SharedFrame pop();
  /// Drops every frame, and forgets the past.
  void clear();

 private:
  enum class State { kWaiting, kStarted, kFinished };
  struct Queued {
    SharedFrame frame;
    std::shared_ptr<const Planned> planned;
    State state = State::kWaiting;
  };

  /// A frame that needs motion starts late, so that its motion is estimated while the frame before is drawn.
  static int delay(const Queued& queued) {
    return std::max(queued.planned->window.lookahead, queued.frame->motion_search.valid() ? 1 : 0);
  }
  void start(Queued& queued);
  /// Finishes frames until at most `left` are with the back end.
  void finish_started(int left);
  void configure(const std::shared_ptr<const Planned>& planned);
  SharedFrame remove_oldest();

  std::deque<Queued> frames_;
  Runner runner_;
  std::shared_ptr<const Planned> configured_;
  FrameWindow& window_;
};

}  // namespace smashpost
