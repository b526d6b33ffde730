#pragma once

extern "C" {
#include <libavfilter/avfilter.h>
}

#include <memory>
#include <string>

#include "media/av.h"

namespace smashpost::media {

/// A libavfilter graph with one input and one output.
class FilterGraph {
 public:
  /// For frames like `model`, audio or video, with timestamps in `time_base`. `context` starts its error messages.
  /// A count of 0 `threads` means one for each core.
  FilterGraph(const AVFrame& model, AVRational time_base, AVRational frame_rate, const std::string& filters,
              std::string context, int threads = 1);

  /// Whether `frame` has the size and format that the graph was made for.
  [[nodiscard]] bool takes(const AVFrame& frame) const { return describe_source(frame) == source_; }
  /// Null marks the end.
  void send(FramePtr frame);
  /// Null when it needs more input, or has ended. A graph that works on for ever and gets no further is a UsageError.
  FramePtr receive();
  /// For a graph that gives one frame for each.
  FramePtr convert(FramePtr frame);
  /// Whether it has given more since it last took a frame than it has taken in all, as one that loops does.
  [[nodiscard]] bool runs_on() const { return given_ > taken_ + 1; }
  /// Throws a UsageError once a graph that may not end has run on for so long that it must be endless.
  void require_an_end() const;

  [[nodiscard]] AVFilterContext* sink() const { return rest_ ? rest_->sink_ : sink_; }

 private:
  static std::string describe_source(const AVFrame& frame);
  FramePtr receive_own();

  std::string context_;
  std::string source_;
  Handle<AVFilterGraph, avfilter_graph_free> graph_;
  AVRational time_base_;
  AVRational frame_rate_;
  bool may_not_end_;
  int64_t end_ = AV_NOPTS_VALUE;  ///< This is when the last frame that it has taken ends.
  double taken_ = 0;              ///< This is all that it has taken, in seconds.
  double given_ = 0;              ///< This is what it has given since then.
  AVFilterContext* input_ = nullptr;
  AVFilterContext* sink_ = nullptr;
  bool has_ended_ = false;
  /// FFmpeg does not return until a graph gives a frame, which `apad,areverse` never does. So what follows an endless
  /// filter is a graph of its own, and this class passes the frames on.
  std::unique_ptr<FilterGraph> rest_;
  int64_t latest_ = AV_NOPTS_VALUE;  ///< This is the latest timestamp that `rest_` has given.
  double given_by_then_ = 0;         ///< This is what `given_` was then.
};

}  // namespace smashpost::media
