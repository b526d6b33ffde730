#pragma once

#include <functional>
#include <optional>
#include <string>

#include "media/filter_graph.h"

namespace smashpost::media {

using SoundSink = std::function<void(FramePtr)>;

/// Gives a layout that names no speakers the usual ones.
void name_channels(AVChannelLayout& layout);

/// Returns a frame of silence with the format, the rate and the layout of `form`.
FramePtr silence(const AVCodecContext& form, int samples);

/// Turns sound of any rate and layout into one unbroken run: a gap becomes silence, and an overlap is cut.
class SoundRun {
 public:
  /// The run has the format, the rate and the layout of `form`, which must outlive it. `start` is the sample that it
  /// begins at, where that is not the first frame's. `filters` run first, and `failure` starts any error message.
  SoundRun(const AVCodecContext& form, AVRational frame_base, std::optional<int64_t> start, std::string failure,
           const std::string& filters);

  /// Drops all that the filters give from this sample on.
  void end_at(int64_t sample) { last_ = sample; }
  [[nodiscard]] bool has_ended() const { return last_ && end_ >= last_; }

  /// Null marks the end. The frames that `sink` gets are stamped in samples.
  void send(FramePtr frame, const SoundSink& sink);

 private:
  void drain(const SoundSink& sink);
  void append(FramePtr frame, const SoundSink& sink);

  const AVCodecContext& form_;
  AVRational frame_base_;
  std::string failure_;
  std::string filters_;
  std::optional<FilterGraph> graph_;
  std::optional<int64_t> end_;  ///< This is the sample after the latest one.
  std::optional<int64_t> last_;
  bool started_ = false;
};

}  // namespace smashpost::media
