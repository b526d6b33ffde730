#pragma once

#include "lut/lut.h"

namespace smashpost {

/// Undoes a stage LUT: from the graded values that a capture can hold, 0 to 1 / kBrightenGain, to the LUT's inputs.
/// A value that the LUT never gives gets the input whose result is nearest.
Lut invert_stage_lut(const Lut& stage);

/// The share of the colours that a capture shows unclipped and `inverse` does not bring back from 8 bits.
double share_lost(const Lut& stage, const Lut& inverse);

}  // namespace smashpost
