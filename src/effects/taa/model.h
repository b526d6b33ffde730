#pragma once

#include <array>
#include <bit>

#include "net/point_network.h"
#include "step/backend.h"

// The frames before and after are warped onto the current one along the optical flow. Each pixel then has twelve
// candidate changes, and its result is itself plus their weighted sum. A small network picks the weights for each 2x2
// block, from twelve measures of luma at three scales: the block, the 24x24 pixels round its tile, and the frame. That
// lets it tell aliasing, which it averages away, from detail, which it keeps, and from a bad match, which it ignores.
//
// Values are display values from 0 to 255. tools/fit_taa.py fits the network, and tools/taa_model.py and
// shaders/taa.glsl have the same terms.

namespace smashpost::effects::taa {

inline constexpr int kCandidates = 12;
inline constexpr int kMeasures = 12;
/// A tile's side, in blocks.
inline constexpr int kTile = 4;

/// One candidate follows the neighbours by no more than this many codes, and so takes only their small differences.
inline constexpr float kNear = 24;

/// A neighbour whose hue is off by this many codes is trusted, and by twice as many is ignored.
inline constexpr float kTrustedSpread = 16;

/// The inputs, the two hidden layers and the outputs. MinGW cannot link an inline array whose type is left to its
/// constructor, so headers use to_array.
inline constexpr auto kLayers = std::to_array({3 * kMeasures, 24, 16, kCandidates});

/// Whatever the network says, a result stays within this many codes of the range of the 3x3 pixels round it in the
/// input. That leaves room to fill a gap in a thin line, and none to draw a speck or a ghost.
inline constexpr float kSlack = 12;

using Weights = net::PointNetwork;

const std::shared_ptr<const Weights>& fitted_weights();
/// These make smaller changes, for a picture that is then enlarged, which needs the detail that TAA softens.
const std::shared_ptr<const Weights>& gentle_weights();

/// Half the log2 of a measure, with straight lines between the powers of 2.
inline float level_of(float measure) {
  return static_cast<float>(std::bit_cast<int32_t>(measure + 0.5F)) * 0x1p-24F - 64.5F;
}

using Measures = std::array<float, kMeasures>;

/// The levels of the 3x3 tiles round each tile, and their mean over the frame.
struct Surroundings {
  explicit Surroundings(const Image<Measures>& tiles);

  Image<Measures> areas;
  Measures frame{};
};

/// The neighbour on one side, or failing that the other. Null when there is none, and the frame stands in itself.
inline const Frame::Neighbour* neighbour_of(const Frame& frame, int side) {
  for (const int i : {side, 1 - side}) {
    if (!frame.neighbours[i].empty()) return frame.neighbours[i].data();
  }
  return nullptr;
}

/// Subsampled chroma has no aliasing of its own to remove, and is left as it is.
inline bool changes_luma_alone(const Plan& plan) { return plan.input.layout->chroma_x > 0; }

}  // namespace smashpost::effects::taa
