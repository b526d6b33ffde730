#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/interpolator.h"
#include "engine/render/bypass.h"
#include "engine/render/frame_queue.h"
#include "engine/retimer.h"
#include "frame/frame_recycler.h"
#include "plan/planner.h"
#include "screen/fill.h"

namespace smashpost {

/// Frames in, frames out. It plans each stream, and keeps what one frame hands to the next.
/// One thread at a time may call it.
class Processor {
 public:
  /// Reads every file that the settings name. With no `device`, it opens its own if it needs one.
  Processor(const Settings& settings, const Log& log, std::shared_ptr<vulkan::SharedDevice> device = nullptr,
            std::shared_ptr<FileCache> files = std::make_shared<FileCache>());

  /// Takes new settings for the frames from now on, and keeps the history where they allow. If it throws, the old ones
  /// stay.
  void change(const Settings& settings);
  /// Gives it the matches and overlays that were found ahead of time. Without this, they are learnt as the frames come.
  void set_survey(std::shared_ptr<const screen::Survey> survey) { screen_.set_survey(std::move(survey)); }
  /// Forgets the frames so far, finished or not.
  void flush();

  /// Makes the plan for frames of these formats, and opens its back end. submit() does this by itself.
  const Plan& prepare(const Format& input, const Format& output, double time, const Planner::OwnLuts& luts = {});
  /// The plan that was last prepared.
  [[nodiscard]] const Plan& plan() const { return planned_->plan; }
  [[nodiscard]] const Planner& planner() const { return planner_; }
  [[nodiscard]] const Executor& executor() const { return executor_; }
  /// What would be graded in a frame. submit() does this by itself, and either counts the frame as seen.
  screen::View look(const Input& input, const Format& output);
  /// Whether a frame's result depends on the frames before it.
  [[nodiscard]] bool is_temporal() const;
  [[nodiscard]] Size output_size(Size input) const { return planner_.output_size(input); }
  /// Once prepared.
  [[nodiscard]] std::string backend_name() const { return queue_.backend_name(); }

  /// How many seconds ahead of a frame a job must start to give it as a whole run would, for input of that rate.
  [[nodiscard]] double warm_up_seconds(double rate) const;

  // The stage ahead of submit(), for a caller that can take more or fewer frames than it gives. It pushes each frame,
  // which must have an owner, and then submits all that next_retimed() gives.

  /// The output's frames are at `seconds` plus whole steps of its rate.
  void set_origin(double seconds);
  void push(Input input) { interpolator_ ? interpolator_->push(std::move(input)) : retimer_.push(std::move(input)); }
  /// Lets the last frames out. More may follow.
  void end_pushing() { interpolator_ ? interpolator_->end() : retimer_.end(); }
  std::optional<Input> next_retimed(const Format& output);
  [[nodiscard]] const RetimeSettings& retiming() const { return retimer_.settings(); }

  /// Queues a frame. Both frames stay in use until finish_oldest() has returned for it.
  void submit(const Input& input, const FrameView& output);
  /// Whether the oldest frame would gain nothing from waiting for another.
  [[nodiscard]] bool ready() const { return queue_.ready(); }
  /// Whether a frame should be finished before the next is submitted.
  [[nodiscard]] bool full() const { return queue_.full(); }
  /// With the later frames that there are so far.
  void finish_oldest() { queue_.finish_oldest(); }
  /// One frame, from itself and the past. None may be queued.
  void process(const Input& input, const FrameView& output);

 private:
  void start_interpolator();
  void look_for_motion(Moment& moment, const Format& output);
  void bypass(const Input& input, const FrameView& output);
  void paint_over_hud(const FrameJob& job);
  uint32_t seed_for(const Input& input);

  Log log_;  ///< It passes each line once, however often the settings change.
  std::shared_ptr<FileCache> files_;
  Executor executor_;
  Planner planner_;
  std::shared_ptr<const Planned> planned_;
  Format planned_input_;
  Planner::OwnLuts planned_luts_;
  screen::Screen screen_;
  std::optional<screen::Screen>
      screen_for_motion_;  ///< Finds the HUD for new frames, where the effects do not want it.
  std::shared_ptr<vulkan::SharedDevice> device_;
  Retimer retimer_;
  std::optional<Interpolator> interpolator_;  ///< It takes the retimer's place where frames are made.
  std::optional<Bypass> bypass_;
  FrameRecycler copies_;
  FrameQueue queue_;
  std::optional<screen::Fill> fill_;  ///< Where the plan reads a pixel's neighbours.
  SharedMask filled_;                 ///< The mask that `fill_` is for.
  ByType history_;                    ///< The effects' own.
  int64_t frames_ = 0;
  std::optional<double> last_time_;
  uint32_t untimed_frames_ = 0;
};

}  // namespace smashpost
