#pragma once

#include <vector>

#include "lut/lut.h"

namespace smashpost {

struct Observation {
  Rgb input;  ///< 0..1.
  Rgb output;
};

/// The cube that best gives each observation's output, and is smooth where there are none.
///
/// It is a lattice regression (Garcia and Gupta, 2009) with a thin-plate penalty, reweighted so that stray pixels do
/// not pull it. Far from every observation it tends to `start` under the one affine map that suits them best.
Lut3d fit_lattice(const std::vector<Observation>& observations, Lut3d start);

}  // namespace smashpost
