#pragma once

#include "engine/edit/frame_maker.h"
#include "time/edit_list.h"

namespace smashpost {

/// The second stage, which decides which frames the output has. engine/stage.h describes its three calls.
///
/// It puts each frame on the output's time by an edit list. For a constant rate it repeats and drops frames, or has new
/// ones made between them. The pictures that it is sent must have owners.
class Editor {
 public:
  /// Until it is given an edit list, and after a flush, it plays the whole source at the speed in the settings.
  Editor(const StageContext& context, Analyser& analyser)
      : context_(context),
        analyser_(analyser),
        maker_(context, analyser),
        edits_(Span{.speed = context.retiming().speed}) {}

  void send(SharedFrame frame);
  /// `output` is the format that the frame will be drawn in.
  SharedFrame receive(const Format& output, Urgency urgency);
  void flush();
  /// Follows a change of the context from the `earlier` settings. The frames that are waiting follow the new ones.
  void change(const Settings& earlier);
  [[nodiscard]] bool holds_frames() const { return !waiting_.empty() || !edited_.empty(); }

  /// The frames of a constant rate fall on `origin` plus whole steps. Without this, repeated frames are counted from 0,
  /// and made ones from the first frame.
  void set_edits(EditList edits, OutputTime origin);

 private:
  /// An output frame, which is complete once the mixer has finished so many pictures.
  struct Edited {
    SharedFrame frame;
    int64_t mixed = 0;
  };

  SharedFrame next(const Format& output);
  SharedFrame next_repeated(const Format& output);
  /// Returns when the oldest frame gives way to the next, if that is known yet.
  [[nodiscard]] std::optional<OutputTime> end_of_oldest() const;
  SharedFrame next_made(const Format& output);
  void start_making();
  [[nodiscard]] OutputTime time_of(int64_t slot) const {
    return origin_ + duration_of(static_cast<double>(slot) / rate_);
  }
  [[nodiscard]] double slots_until(OutputTime time) const { return seconds_of(time - origin_) * rate_; }
  [[nodiscard]] int64_t first_slot_from(OutputTime time) const {
    return std::llround(std::ceil(slots_until(time - slack_)));
  }
  /// Returns `slot`, or a later one if a frame from before a change of rate was given at or after it.
  [[nodiscard]] int64_t unused(int64_t slot) const;
  SharedFrame in_slot(Frame frame, int64_t slot, double vector_scale);

  const StageContext& context_;
  Analyser& analyser_;
  FrameMaker maker_;
  EditList edits_;
  std::optional<OutputTime> given_origin_;
  std::deque<SharedFrame> waiting_;
  std::deque<Edited> edited_;
  bool ended_ = false;

  // These describe the stream that the oldest frame is in. They are set when its first slot is chosen.
  std::optional<int64_t> next_slot_;
  OutputTime origin_;
  double rate_ = 0;
  Duration slack_{};  ///< Two times that are this close are the same one.
  std::optional<OutputTime> last_given_;
  Duration last_length_{};                ///< How long the last frame that was used up had lasted.
  std::optional<OutputTime> last_shown_;  ///< The time of the last picture that was repeated.
};

}  // namespace smashpost
