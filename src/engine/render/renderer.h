#pragma once

#include "engine/analyse/analyser.h"
#include "engine/render/bypass.h"
#include "engine/render/frame_queue.h"
#include "frame/frame_recycler.h"
#include "screen/fill.h"

namespace smashpost {

/// The last stage, which decides how each frame looks. engine/stage.h describes its three calls.
///
/// It owns the plan, the back end and the effects' history. A frame that it is sent must have its `time` and its
/// `result`, and the result is written by the time that the frame is received.
class Renderer {
 public:
  Renderer(const StageContext& context, Analyser& analyser)
      : context_(context), analyser_(analyser), queue_(context, analyser.window()) {}

  void send(const SharedFrame& sent);
  SharedFrame receive(Urgency urgency);
  void flush();
  /// Throws if the stream so far could not be drawn as `planner` asks.
  void check(const Planner& planner) const;
  /// Follows a change of the context. The frames that are waiting keep the plans that they have.
  void change();
  [[nodiscard]] bool holds_frames() const { return queue_.size() > 0; }

  /// Makes the plan for frames of these formats, and opens its back end. send() does this by itself.
  const Plan& prepare(Format input, Format output, OutputTime time, const Planner::OwnLuts& luts = {});
  /// Returns the latest plan, or null if none has been made since the last change.
  [[nodiscard]] const Plan* plan() const { return planned_ ? &planned_->plan : nullptr; }
  /// There must be a plan.
  [[nodiscard]] std::string backend_name() const { return queue_.backend_name(); }

 private:
  /// As prepare(), for the parts of the two frames that the steps work on.
  const Plan& plan_for(const Format& input, const Format& output, OutputTime time, const Planner::OwnLuts& luts);
  void bypass(const FrameView& picture, const FrameView& result, OutputTime time);
  /// Gives the frame a copy of its input wherever the plan must change that or keep it.
  void copy_input_if_needed(Frame& frame);
  uint32_t seed_for(const Frame& frame);

  const StageContext& context_;
  Analyser& analyser_;
  FrameQueue queue_;
  int to_drain_ = 0;  ///< This many of the oldest frames came before the end of a stream.

  std::shared_ptr<const Planned> planned_;
  Format planned_input_;
  Planner::OwnLuts planned_luts_;
  std::optional<Bypass> bypass_;
  FrameRecycler copies_{context_.mapped};
  std::optional<screen::Fill> fill_;
  SharedMask filled_;  ///< The mask that `fill_` is for.

  ByType history_;  ///< This is the effects' own.
  int64_t frames_ = 0;
  std::optional<OutputTime> last_time_;
  uint32_t untimed_frames_ = 0;
};

}  // namespace smashpost
