#pragma once

#include "vulkan/chain.h"
#include "vulkan/transfer.h"

// The passes in pipeline order. Each takes the chain's picture and leaves its result there.

namespace smashpost::vulkan {

void read_input(Chain& chain, const Transfer::Planes& input);

void run(Chain& chain, const stage::Linearise& stage);
void run(Chain& chain, const stage::Undo& stage);
void run(Chain& chain, const stage::Taa& stage);
void run(Chain& chain, const stage::Resize& stage);
void run(Chain& chain, const stage::DepthOfField& stage);
void run(Chain& chain, const stage::MotionBlur& stage);
void run(Chain& chain, const stage::Lens& stage);
void run(Chain& chain, const stage::Exposure& stage);
void run(Chain& chain, const stage::AutoExposure& stage);
void run(Chain& chain, const stage::PyramidBloom& stage);
void run(Chain& chain, const stage::Glow& stage);
void run(Chain& chain, const stage::GameBloom& stage);
void run(Chain& chain, const stage::LogLut& stage);
void run(Chain& chain, const stage::ToneMap& stage);
void run(Chain& chain, const stage::FinalPass& stage);
void run(Chain& chain, const stage::Encode& stage);
void run(Chain& chain, const stage::DisplayLut& stage);
void run(Chain& chain, const stage::ColourMatrix& stage);
void run(Chain& chain, const stage::Fxaa& stage);
void run(Chain& chain, const stage::Smaa& stage);
void run(Chain& chain, const stage::TwoFrameResolve& stage);
void run(Chain& chain, const stage::Sharpen& stage);
void run(Chain& chain, const stage::UserShader& stage);
void run(Chain& chain, const stage::Vignette& stage);
void run(Chain& chain, const stage::Grain& stage);
void run(Chain& chain, const stage::Pixelise& stage);
void run(Chain& chain, const stage::MotionView& stage);

/// Restores the HUD and alpha from `input`, and draws the planes of `output`.
void write_output(Chain& chain, const Transfer::Planes& input, const Transfer::Planes& output);

// Shared by the passes above.

pl_tex resized(Chain& chain, pl_tex picture, Size size);
/// A vec3 for `pass`: the offset to the frame before, in pixels of a picture of size `units`, and its confidence.
Glsl motion_at(Chain& chain, Pass& pass, Size units);
/// For a seed. A float counts frames exactly for three days.
inline Uniform frame_number(const Chain& chain) { return {{static_cast<float>(chain.job().index % (1 << 24))}}; }

void apply_luts(Chain& chain, const LutMix& mix);
/// The picture with the HUD black, for a bloom to start from.
pl_tex scene_without_hud(Chain& chain);
/// Adds `light`, stretched over the picture.
void add_light(Chain& chain, pl_tex light, float strength);

}  // namespace smashpost::vulkan
