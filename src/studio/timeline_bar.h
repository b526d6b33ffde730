#pragma once

#include "studio/session.h"
#include "studio/window.h"

namespace smashpost::studio {

/// The play buttons, and the bar that shows the matches and the place in the recording.
class TimelineBar {
 public:
  void draw(Session& session, Window& window, float width);

 private:
  struct Edge {
    size_t match = 0;
    bool is_end = false;
  };

  void draw_bar(Session& session, Window& window, float width);
  void drag(Session& session, double time, double reach);
  void draw_match_menu(Session& session, Window& window) const;

  std::optional<Edge> dragged_;
  std::optional<double> sought_;  ///< Where the mouse holds the playhead. The picture may be behind.
  double menu_time_ = 0;
};

}  // namespace smashpost::studio
