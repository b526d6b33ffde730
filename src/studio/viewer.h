#pragma once

#include "studio/session.h"
#include "studio/window.h"

namespace smashpost::studio {

/// The picture, with its wipe, zoom and pan.
class Viewer {
 public:
  void draw(Session& session, Window& window, ImVec2 size);
  /// The pixel under the mouse, before and after. It is empty when the mouse is elsewhere.
  [[nodiscard]] const std::string& readout() const { return readout_; }

 private:
  /// Where the picture is on the screen.
  struct Placement {
    ImVec2 corner;
    ImVec2 size;

    /// A point on the screen, as shares of the picture's width and height.
    [[nodiscard]] ImVec2 share_of(ImVec2 point) const {
      return {(point.x - corner.x) / size.x, (point.y - corner.y) / size.y};
    }
    [[nodiscard]] ImVec2 at(float across, float down) const {
      return {corner.x + across * size.x, corner.y + down * size.y};
    }
  };

  Placement place(ViewModes& view, Size picture, ImVec2 corner, ImVec2 size);
  void drag(Session& session, const Placement& placement);
  void draw_pictures(Session& session, Window& window, const Placement& placement);
  void read_pixel(const Preview& picture, ImVec2 share);

  Texture before_;
  Texture after_;
  ImVec2 centre_{0.5F, 0.5F};  ///< The point of the picture that is in the middle, as shares of its size.
  float wipe_ = 0.5F;
  bool drags_wipe_ = false;
  std::string readout_;
};

}  // namespace smashpost::studio
