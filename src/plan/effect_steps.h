#pragma once

#include <vector>

#include "plan/plan.h"

// Each adds the steps that its settings ask for. An effect at its neutral setting adds none.

namespace smashpost {

/// TAA, and the change of size.
void add_resolve(Plan& plan, const AaSettings& aa);
/// Depth of field, motion blur, lens distortion and exposure.
void add_camera(Plan& plan, const Settings& settings);
void add_bloom(Plan& plan, const BloomSettings& bloom);
/// FXAA and SMAA.
void add_edge_smoothing(Plan& plan, const AaSettings& aa);
/// From sharpening to pixelisation.
void add_finish(Plan& plan, const FinishSettings& finish, const std::vector<stage::UserShader>& shaders);

Affine colour_matrix(const AdjustSettings& adjust);

}  // namespace smashpost
