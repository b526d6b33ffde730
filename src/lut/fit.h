#pragma once

#include <vector>

#include "lut/regression.h"
#include "lut/stage_lut.h"

namespace smashpost {

// Each takes the pixels of a screenshot and of its edited copy, as display values.

struct Fit {
  Lut3d cube;
  double mean_error = 0;  ///< In 8-bit codes, over all the pixels.
  double share_far = 0;   ///< Of the pixels, those that it misses by more than noise and JPEG explain.
};

Fit fit_display_lut(const std::vector<Observation>& pixels, int size);
Fit fit_stage_lut(const std::vector<Observation>& pixels, const BakedLut& baked, int size);

}  // namespace smashpost
