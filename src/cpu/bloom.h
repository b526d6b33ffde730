#pragma once

#include <array>
#include <functional>

#include "cpu/bands.h"
#include "cpu/tables.h"
#include "cpu/taps.h"

namespace smashpost::cpu {

/// The game's bloom pyramid. Every step of it is separable, so each is one filter down and one across.
class Bloom {
 public:
  /// Puts row `y` of the scene's linear light in `scratch.light[0]`.
  using Scene = std::function<void(int y, Scratch& scratch)>;

  Bloom(const stage::GameBloom& stage, Size size);

  void build(const Scene& scene, const HudRows& hud, Bands& bands);
  /// The light to add to row `y`, in `scratch.light[0]`. False, with nothing written, when there is none.
  bool light_for(int y, Scratch& scratch);

 private:
  struct Resize {
    Taps across;
    Taps down;
  };
  struct Level {
    Resize from_above;
    Resize to_quarter;
    Rows picture;
    Rows widened;  ///< `picture` at the quarter's width.
  };

  void sample_scene(const Scene& scene, const HudRows& hud, Bands& bands);
  void sum_levels(Bands& bands);

  stage::GameBloom stage_;
  Size size_;
  Resize to_quarter_;
  Resize to_full_;
  Rows quarter_;              ///< The bright part, and then the finished bloom.
  std::vector<uint8_t> lit_;  ///< Whether each row of the finished bloom holds any light.
  std::array<Level, kGameBloomWeights.size()> levels_;
  CurveTable gamma_;
  Rows black_;
};

}  // namespace smashpost::cpu
