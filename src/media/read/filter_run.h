#pragma once

#include <deque>
#include <optional>
#include <string>

#include "media/filter_graph.h"

namespace smashpost::media {

/// Takes a video's frames through a filter graph, which is set up again whenever their size or format changes.
class FilterRun {
 public:
  /// The time base and the rate of a row of frames.
  struct Timing {
    AVRational base;
    AVRational rate;
  };

  explicit FilterRun(int threads) : threads_(threads) {}

  /// Until this is called, frames pass as they are. `context` starts the graph's error messages.
  void use(std::string filters, std::string context) {
    filters_ = std::move(filters);
    context_ = std::move(context);
  }
  [[nodiscard]] const std::string& filters() const { return filters_; }

  /// Null marks the end.
  void send(FramePtr frame, Timing timing);
  /// Null when it needs more input, or has ended.
  FramePtr receive();
  /// Whether it has been sent the end, and has given everything.
  [[nodiscard]] bool has_ended() const { return has_ended_; }
  /// It is empty where there are no filters.
  [[nodiscard]] const std::optional<FilterGraph>& graph() const { return graph_; }
  /// Returns that of the last frame that it gave.
  [[nodiscard]] Timing timing() const { return output_; }

 private:
  void feed(FramePtr frame);

  int threads_;
  std::string filters_;
  std::string context_;
  Timing input_{};
  Timing output_{};
  std::optional<FilterGraph> graph_;
  std::deque<FramePtr> waiting_;
  bool draining_ = false;  ///< The graph has been told of its end.
  bool has_ended_ = false;
};

}  // namespace smashpost::media
