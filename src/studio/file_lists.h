#pragma once

#include "studio/session.h"
#include "studio/window.h"

namespace smashpost::studio {

/// The choice of input, and the list of LUTs with a thumbnail for each.
class FileLists {
 public:
  void draw(Session& session, Window& window, float height);

 private:
  void draw_lut(Session& session, Window& window, int index);

  std::map<std::string, Texture> thumbnails_;
  int scrolled_to_ = Project::kNone;
};

}  // namespace smashpost::studio
