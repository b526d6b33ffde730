#pragma once

#include "studio/session.h"
#include "studio/window.h"

namespace smashpost::studio {

/// Puts the session's first question, or else its request for a file's name, in front of the window.
class Dialogs {
 public:
  void draw(Session& session, Window& window);

 private:
  void draw_file_request(Session& session, Window& window);
  /// Returns whether an entry was double-clicked.
  bool draw_folder(FileRequest& request, Window& window);

  std::optional<std::string> listed_;  ///< The folder that `entries_` is of.
  std::vector<std::string> entries_;   ///< A folder's name ends in a slash.
  bool wants_focus_ = true;
};

}  // namespace smashpost::studio
