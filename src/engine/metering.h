#pragma once

#include <optional>

#include "frame/frame.h"
#include "plan/plan.h"

// What a camera measures before each shot. It is done here once, so both back ends get the same figures.

namespace smashpost {

/// Eases the exposure towards the one that brings the log-average luminance to the key (Reinhard et al., 2002).
class ExposureMeter {
 public:
  /// The first frame gets its own exposure at once. The HUD, black bars and unusable samples are not measured.
  float next(const Plan& plan, const Frame& picture, const ToneSettings& settings, double seconds);

 private:
  std::optional<double> exposure_;
};

/// In metres. A sample that is no positive number, as where nothing was drawn, is far away.
Image<float> depth_in_metres(const Frame& depth, float scale);

/// The median of the depths around the centre.
float autofocus(const Image<float>& depth);

}  // namespace smashpost
