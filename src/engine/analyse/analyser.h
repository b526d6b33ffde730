#pragma once

#include "engine/analyse/frame_window.h"
#include "engine/stage.h"
#include "motion/pair.h"
#include "motion/repeat_finder.h"

namespace smashpost {

/// The first stage, which decides what each frame is. engine/stage.h describes its three calls.
///
/// Frames pass through it at little cost. The later stages ask it for what they need, and it keeps each answer on the
/// frame. So nothing is decided twice, and a job that needs no motion pays for none.
class Analyser {
 public:
  explicit Analyser(const StageContext& context)
      : context_(context),
        screen_(context.planner->screen(), context.executor, context.log),
        window_(context.executor) {}

  /// Where new frames are to be made, it sets each frame's `link`. A repeat then waits until it is known whether it is
  /// part of a pause.
  void send(SharedFrame frame);
  SharedFrame receive();
  void flush();
  /// Follows a change of the context from the `earlier` settings.
  void change(const Settings& earlier);
  [[nodiscard]] bool holds_frames() const { return !repeats_.empty() || !ready_.empty(); }

  /// Gives it the matches and overlays that were found ahead of time. Without this, they are learnt as the frames come.
  void set_survey(std::shared_ptr<const screen::Survey> survey) { screen_.set_survey(std::move(survey)); }

  /// Returns which part of the frame is the scene. Frames must first be asked about in order, here and in unmoved_in().
  const screen::View& view_of(Frame& frame, const Format& output);
  /// Returns what new frames must leave in its place. That is the HUD, even where the effects do not keep it.
  const SharedMask& unmoved_in(Frame& frame, const Format& output);
  /// Returns the motion between a frame and the one that follows it. It lasts until the next call.
  motion::Pair& flow_between(Frame& first, Frame& second);
  bool is_cut_between(Frame& first, Frame& second);
  /// The effects get their motion and their neighbours from this.
  FrameWindow& window() { return window_; }

 private:
  screen::View look(const Frame& frame, const Format& output, screen::Search search);
  void pass_on(SharedFrame frame, Frame::Link link);
  void pass_on_repeats(Frame::Link link);
  void end_stream();

  const StageContext& context_;
  screen::Screen screen_;
  FrameWindow window_;
  std::optional<motion::Pair> pair_;
  std::deque<SharedFrame> ready_;

  motion::RepeatFinder repeat_finder_;
  std::vector<SharedFrame> repeats_;
  bool paused_ = false;
  std::optional<SourceTime> last_time_;  ///< It is empty at the start of a stream.
  Format last_format_;
};

}  // namespace smashpost
