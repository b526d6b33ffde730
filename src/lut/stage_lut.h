#pragma once

#include <string>

#include "base/log.h"
#include "color/final_pass.h"
#include "color/transfer.h"
#include "lut/image_layout.h"
#include "lut/mix.h"

// Between stage LUTs, which sit inside the game's final pass, and display LUTs, which act on a screenshot.

namespace smashpost {

inline Rgb graded_by(const Lut& stage, Rgb input) {
  return mix(input, stage.apply(input, Interpolation::kTrilinear), kLutWeight);
}
/// The LUT value that grades `input` to `graded`.
inline Rgb node_for(Rgb input, Rgb graded) { return input + (graded - input) / kLutWeight; }
/// The display values for a LUT input. They may exceed 1.
inline Rgb shown_with(const Lut& stage, Rgb input) { return srgb_encode(brighten(graded_by(stage, input))); }
inline Rgb graded_for(Rgb shown) { return unbrighten(srgb_decode(shown)); }

/// The stage LUT that a capture was made with.
struct BakedLut {
  SharedLut lut = shared_default();
  SharedLut inverse;  ///< From invert_stage_lut(). Null for the default LUT, which has a formula.
  std::string name = "default LUT";

  bool operator==(const BakedLut&) const = default;
  static const SharedLut& shared_default();
  /// An empty `path` is the default. It warns of a LUT that cannot be undone.
  static BakedLut load(const std::string& path, ImageReading reading, const Log& log);

  /// The LUT input behind a graded value.
  [[nodiscard]] Rgb ungrade(Rgb graded) const {
    return inverse ? inverse->apply(graded, Interpolation::kTrilinear) : each(graded, ungrade_default);
  }
};

/// What one slot for a LUT does to a frame.
struct Grade {
  LutMix mix;
  std::string label;  ///< For the user. Empty when no file is ever in the slot.
};

/// The LUTs of one frame.
struct Grades {
  BakedLut baked;
  Grade stage;  ///< Already blended with its input by kLutWeight.
  Grade display;
  Grade log;
};

/// The stage LUT that shows in the game what `edit` shows on a screenshot.
Lut3d stage_lut_showing(const Lut& edit, const BakedLut& baked, int size);

/// The display LUT that shows on a capture what `stage` shows in the game.
Lut3d display_lut_showing(const Lut& stage, const BakedLut& baked, int size);

}  // namespace smashpost
