#pragma once

#include <deque>
#include <future>
#include <memory>

#include "engine/analyse/frame_window.h"
#include "engine/render/runner.h"

namespace smashpost {

/// A plan, with the settings that it came from.
struct Planned {
  Settings settings;
  Executor executor;
  Plan plan;
  Window window = plan.window();
};

/// The frames between submission and their end. A frame waits here for its motion and for the frames after it, and is
/// then handed to the back end with its neighbours.
class FrameQueue {
 public:
  struct Entry {
    std::shared_ptr<const Planned> planned;
    FrameJob job;
    std::shared_ptr<const void>
        owner;  ///< Keeps the pixels of `job.input`. It must be set where the plan reads neighbours.
    std::optional<motion::Vectors> vectors;
    int64_t number = 0;  ///< As in Input.
  };

  FrameQueue(Log log, std::shared_ptr<vulkan::SharedDevice> device) : runner_(std::move(log), std::move(device)) {}

  /// Opens the back end for a plan now, unless frames of an earlier one are waiting.
  void expect(const std::shared_ptr<const Planned>& planned);
  [[nodiscard]] std::string backend_name() const { return runner_.name(); }

  void push(Entry entry);
  /// Keeps the place of a frame whose output is already written. No frame sees past it.
  void push_finished(std::shared_ptr<const Planned> planned);
  [[nodiscard]] int size() const { return static_cast<int>(frames_.size()); }
  /// Whether the oldest frame has all the later ones that it may look at.
  [[nodiscard]] bool ready() const { return size() > 0 && size() > frames_.front().entry.planned->window.lookahead; }
  /// Whether more frames would keep no more of the machine busy.
  [[nodiscard]] bool full() const {
    return size() > 0 && size() >= runner_.frames_in_flight() + delay(frames_.front());
  }
  void finish_oldest();
  /// The next frame has no motion from the last.
  void cut() { window_.cut(); }
  /// Drops every frame, and forgets the past.
  void clear();

 private:
  enum class State { kWaiting, kStarted, kFinished };
  struct Queued {
    Entry entry;
    State state = State::kWaiting;
    std::shared_future<Motion> motion;  ///< Valid when the plan needs it.
  };

  /// A frame that needs motion starts late, so that its motion is estimated while the frame before is drawn.
  static int delay(const Queued& frame) {
    return std::max(frame.entry.planned->window.lookahead, frame.motion.valid() ? 1 : 0);
  }
  void start(size_t index);
  /// Until at most `left` frames are with the back end.
  void finish_started(int left);
  void configure(const std::shared_ptr<const Planned>& planned);

  std::deque<Queued> frames_;  ///< Outlives the runner, which reads them.
  Runner runner_;
  std::shared_ptr<const Planned> configured_;
  FrameWindow window_;  ///< Last, since its thread reads the frames.
};

}  // namespace smashpost
