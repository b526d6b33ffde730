#pragma once

#include <optional>
#include <vector>

#include "frame/frame_view.h"

namespace smashpost::effects::hdr_input {

/// Tells an SDR picture that is stored as HDR, as OBS records an SDR game on an HDR canvas. Such a picture reaches one
/// of the levels that tools give to SDR white, goes no higher, and has no colour outside BT.709.
class SdrWhiteFinder {
 public:
  /// The frame must be PQ or HLG.
  void add(const FrameView& frame);
  /// Returns the level of its white in nits, or nothing for real HDR.
  [[nodiscard]] std::optional<float> white() const;

 private:
  std::vector<float> luminances_;
  std::vector<float> peaks_;  ///< Each is the brightest channel of one of those samples.
  size_t wide_ = 0;           ///< This many of those samples have a colour that SDR cannot.
};

}  // namespace smashpost::effects::hdr_input
