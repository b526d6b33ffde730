#pragma once

#include <array>
#include <deque>
#include <optional>
#include <string>

#include "media/filter_graph.h"
#include "media/options.h"

namespace smashpost::media {

/// What becomes of the two fields of an interlaced frame.
enum class Fields { kKept, kOneFrame, kTwoFrames };

/// This is for ReaderSetup::fields, where frames are shown one by one.
inline Fields as_one_frame(const AVFrame& /*frame*/) { return Fields::kOneFrame; }

/// What happens to decoded frames ahead of the engine: `-vf`, then a format the engine takes at the first frame's
/// size.
class VideoFilters {
 public:
  VideoFilters(const InputOptions& options, AVRational time_base, AVRational rate, int threads, std::string name,
               Log log);

  /// Adds filters that turn frames as a display matrix says, for an output that cannot store one. Call it first.
  void turn_upright(const int32_t* display_matrix);
  /// Adds a deinterlacer as `wanted` asks, or where the filters would mix the fields. Call it after turn_upright().
  void deinterlace(Fields wanted);

  /// Null marks the end.
  void send(FramePtr frame) { waiting_.push_back(std::move(frame)); }
  /// Null when it needs more input, or has ended.
  FramePtr receive();
  /// From now on it gives no frames, and drops those that it is sent.
  void close() { closed_ = true; }
  /// It is empty where there are no filters.
  [[nodiscard]] const std::optional<FilterGraph>& graph() const { return user_graph_; }
  /// Of the frames it gives; final once it has given one.
  [[nodiscard]] AVRational time_base() const { return filtered_base_; }
  [[nodiscard]] AVRational rate() const { return filtered_rate_; }

  /// The first frame's pixel format before it was converted for the engine.
  [[nodiscard]] AVPixelFormat source_format() const { return source_format_; }

 private:
  void feed_user_graph(FramePtr frame);
  FramePtr conform(FramePtr frame);

  std::string filters_;
  int threads_;
  std::string name_;
  Log log_;
  AVRational input_base_;
  AVRational input_rate_;
  AVRational filtered_base_;
  AVRational filtered_rate_;
  std::optional<FilterGraph> user_graph_;
  std::optional<FilterGraph> conformer_;
  Size size_;
  AVPixelFormat source_format_ = AV_PIX_FMT_NONE;
  std::deque<FramePtr> waiting_;
  bool draining_ = false;  ///< The graph has been told of its end.
  bool closed_ = false;
};

}  // namespace smashpost::media
