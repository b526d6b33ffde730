#pragma once

#include <memory>
#include <string>
#include <vector>

#include "frame/frame_view.h"

namespace smashpost::screen {

/// What stays put over the game's picture, such as a scoreboard, a logo or a caption.
class Overlay {
 public:
  /// A place where the overlay makes one channel step up or down from a pixel to the next.
  struct Probe {
    uint16_t x;
    uint16_t y;
    uint8_t axis;  ///< 0 is across, and 1 is down.
    uint8_t channel;
    bool rises;
  };
  /// A part that may come and go on its own.
  struct Part {
    Rectangle box;
    std::vector<Probe> probes;
  };

  /// The parts are in the mask's pixels. What is in none of them, or in one with no probes, is always there.
  Overlay(const Mask& mask, std::vector<Part> parts);

  /// For each part, whether this picture has it.
  [[nodiscard]] std::vector<bool> parts_in(const FrameView& picture) const;
  /// Without the parts that are not `shown`.
  [[nodiscard]] Mask mask(const std::vector<bool>& shown) const;

 private:
  Size size_;
  /// Each value and how often it repeats. A long recording has hundreds of masks, and most of each is empty.
  std::vector<std::pair<uint8_t, uint16_t>> runs_;
  std::vector<Part> parts_;
};

/// What a search for an overlay has come to.
struct OverlayFinding {
  std::shared_ptr<const Overlay> overlay;  ///< It is null where there is none, or where the search is unsure.
  std::string verdict;                     ///< This is for the user.
};

}  // namespace smashpost::screen
