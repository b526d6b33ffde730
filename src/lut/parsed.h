#pragma once

#include <string>

#include "lut/lut.h"

namespace smashpost {

/// A LUT and how its file stored it.
struct ParsedLut {
  Lut lut;
  std::string format;  ///< For people, such as "nutexb, RGBA8".
  /// Whether it does not state its kind, and is stored as modding tools store a stage LUT: with 16 nodes a side, as a
  /// Smush strip or a volume texture.
  bool may_be_stage_lut = false;
};

}  // namespace smashpost
