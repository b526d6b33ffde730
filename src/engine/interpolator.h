#pragma once

#include "config/retime_settings.h"
#include "engine/edit/frame_maker.h"

namespace smashpost {

/// Gives frames at a constant rate, and makes those that the source lacks. Its times are the output's: the source's,
/// divided by the speed.
class Interpolator {
 public:
  /// Fills in a moment's view and its HUD. It is called at most once for each, in order.
  using Look = std::function<void(Moment&)>;

  Interpolator(const Settings& settings, const Executor& executor, const Log& log,
               std::shared_ptr<vulkan::SharedDevice> device)
      : settings_(settings.of<RetimeSettings>()), maker_(settings, executor, log, std::move(device)) {}

  /// The output's frames are at `seconds` plus whole steps of its rate. Without this, they start at the first frame.
  void set_origin(double seconds) { given_origin_ = seconds; }
  void push(Input input);
  void end();
  /// Empty until another frame is pushed.
  std::optional<Input> pull(const Look& look);

 private:
  void start_stream();
  [[nodiscard]] int64_t slot_at(double time) const;
  [[nodiscard]] FrameMaker::Exposure exposure_round(double time) const;
  Input frame_in(FrameMaker::Exposure exposure, size_t count, const Look& look);

  RetimeSettings settings_;
  Moments moments_;
  FrameMaker maker_;
  bool ended_ = false;
  std::optional<double> given_origin_;
  // These are of the stream that the oldest moment is in.
  double origin_ = 0;
  double rate_ = 0;
  double slack_ = 0;  ///< Two times that are this close are the same one.
  std::optional<int64_t> next_slot_;
  bool gave_any_ = false;
};

}  // namespace smashpost
