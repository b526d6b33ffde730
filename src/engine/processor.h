#pragma once

#include <deque>
#include <future>
#include <memory>
#include <optional>
#include <string>

#include "base/side_thread.h"
#include "engine/runner.h"
#include "hud/finder.h"
#include "motion/tracker.h"
#include "plan/planner.h"

namespace smashpost {

struct Input {
  Frame picture;
  double time = 0;               ///< Seconds.
  std::optional<Frame> vectors;  ///< The engine's motion vectors for this frame; see `-motion`.
  std::optional<Frame> depth;
  double duration = 1.0 / 60;  ///< Seconds. It stands in until the times of two frames are known.
};

/// Frame in, frame out. It plans each stream, picks the back end, and keeps what one frame hands to the next.
/// One thread at a time may call it.
class Processor {
 public:
  /// Reads every file that the settings name. With no `device`, it opens its own if it needs one.
  Processor(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device = nullptr);

  /// Takes new settings, and keeps the history where they allow. If it throws, the old ones stay.
  void change(const Settings& settings);
  /// Settles `-hud auto` with a mask that was found ahead of time. Without this, it is learnt as the frames come.
  void set_hud(Mask mask);
  /// Forgets the frames so far.
  void flush();

  /// The plan for frames of these formats, with its back end open. submit() does this by itself.
  const Plan& prepare(const Format& input, const Format& output, double time);
  [[nodiscard]] Size output_size(Size input) const { return planner_.output_size(input); }
  /// Once prepared.
  [[nodiscard]] std::string backend_name() const { return runner_.name(); }

  /// Starts a frame. Both frames stay in use until finish_oldest() has returned for it.
  void submit(const Input& input, const Frame& output);
  /// Whether a frame must be finished before the next is submitted.
  [[nodiscard]] bool full() const { return static_cast<int>(jobs_.size()) >= runner_.frames_in_flight(); }
  void finish_oldest();
  void process(const Input& input, const Frame& output);

 private:
  struct Job {
    FrameJob work;
    std::shared_future<Motion> motion;  ///< Valid when the plan needs it.
    bool started = false;
    bool finished = false;
  };

  void replace_hud(Mask mask);
  void learn_hud(const Input& input);
  FrameJob measure(const Input& input, const Frame& output, const Plan& plan);
  std::shared_future<Motion> estimate_motion(const Input& input);
  void start(Job& job);
  void finish_all();

  Log log_;
  Planner planner_;
  std::optional<Plan> plan_;
  Format planned_input_;
  Runner runner_;
  std::optional<hud::Finder> hud_finder_;  ///< While `-hud auto` is still learning.
  ByType history_;                         ///< The effects' own.
  int64_t frames_ = 0;
  std::optional<double> last_time_;
  std::optional<motion::Tracker> tracker_;
  std::deque<Job> jobs_;
  SideThread motion_thread_;  ///< Last, so that its work ends before the tracker does.
};

}  // namespace smashpost
