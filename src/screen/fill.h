#pragma once

#include <array>
#include <vector>

#include "frame/frame_view.h"
#include "screen/mask.h"

namespace smashpost::screen {

/// Paints over the HUD with the scene around it, so that no effect carries its pixels anywhere else.
///
/// Only what the mask keeps in full is painted: the rest still shows some of the result.
class Fill {
 public:
  /// `mask` has the format's size.
  Fill(const HudMask& mask, const Format& format);

  void paint(const FrameView& frame) const;

 private:
  /// A sample, and how far it is to one that is known on its left, on its right, above and below. 0 is none.
  struct Hole {
    uint16_t x;
    uint16_t y;
    std::array<uint16_t, 4> distances;
  };

  /// `hidden` lists the samples to paint, row by row.
  static std::vector<Hole> find_holes(std::vector<Hole> hidden, Size size);
  template <typename T>
  void paint_component(const FrameView& frame, int index) const;

  std::array<std::vector<Hole>, 2> holes_;  ///< Of the first component, and of the other two, in painting order.
};

}  // namespace smashpost::screen
