#pragma once

#include <optional>
#include <string>

#include "media/options.h"
#include "media/read/filter_run.h"

namespace smashpost::media {

/// What becomes of the two fields of an interlaced frame.
enum class Fields { kKept, kOneFrame, kTwoFrames };

/// This is for ReaderSetup::fields, where frames are shown one by one.
inline Fields as_one_frame(const AVFrame& /*frame*/) { return Fields::kOneFrame; }

/// Whether this `-vf` mixes neighbouring rows, with no regard for the fields that they belong to.
bool mixes_fields(const std::string& filters);

/// What happens to decoded frames ahead of the engine: deinterlacing, `-vf`, then a format the engine takes at the
/// first frame's size.
class VideoFilters {
 public:
  VideoFilters(const InputOptions& options, AVRational time_base, AVRational rate, int threads, std::string name,
               Log log);

  /// Adds filters that turn frames as a display matrix says, for an output that cannot store one. Call it first.
  void turn_upright(const int32_t* display_matrix);
  /// Deinterlaces the frames that are sent from now on, as `wanted` asks, or where the filters would mix the fields.
  /// Once a frame has been sent, the rate cannot change, so `wanted` must not be kTwoFrames.
  void deinterlace(Fields wanted);

  /// Null marks the end.
  void send(FramePtr frame);
  /// Null when it needs more input, or has ended.
  FramePtr receive();
  /// From now on it gives no frames, and drops those that it is sent.
  void close() { closed_ = true; }
  /// It is empty where there are no filters.
  [[nodiscard]] const std::optional<FilterGraph>& graph() const { return user_.graph(); }
  /// Of the frames it gives; final once it has given one.
  [[nodiscard]] AVRational time_base() const { return output_.base; }
  [[nodiscard]] AVRational rate() const { return output_.rate; }

  /// The first frame's pixel format before it was converted for the engine.
  [[nodiscard]] AVPixelFormat source_format() const { return source_format_; }

 private:
  void set_user_filters(const std::string& filters) { user_.use(filters, "-vf " + filters); }
  FramePtr conform(FramePtr frame);

  int threads_;
  std::string name_;
  Log log_;
  FilterRun::Timing input_;
  std::optional<FilterRun::Timing> between_;  ///< This is that of the first frame that went from `fields_` to `user_`.
  FilterRun::Timing output_ = input_;
  FilterRun fields_{threads_};
  FilterRun user_{threads_};
  std::optional<FilterGraph> conformer_;
  Size size_;
  AVPixelFormat source_format_ = AV_PIX_FMT_NONE;
  bool has_begun_ = false;
  bool closed_ = false;
};

}  // namespace smashpost::media
