#pragma once

#include "studio/dialogs.h"
#include "studio/file_lists.h"
#include "studio/timeline_bar.h"
#include "studio/viewer.h"

namespace smashpost::studio {

/// Puts the panels in their places: the picture over the timeline, the lists and controls at its right, and a line of
/// status under them all.
class Layout {
 public:
  void draw(Session& session, Window& window);

 private:
  Viewer viewer_;
  TimelineBar timeline_;
  FileLists lists_;
  Dialogs dialogs_;
};

}  // namespace smashpost::studio
