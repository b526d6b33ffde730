#pragma once

#include <string>

#include "lut/lut.h"

namespace smashpost {

/// A LUT and how its file stored it.
struct ParsedLut {
  Lut lut;
  std::string format;  ///< For people, such as "nutexb, RGBA8".
  /// Whether it is stored as modding tools store a stage LUT: 16 nodes a side, as a Smush strip or a volume texture.
  bool may_be_stage_lut = false;
};

}  // namespace smashpost
