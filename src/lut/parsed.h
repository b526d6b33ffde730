#pragma once

#include <string>

#include "lut/lut.h"

namespace smashpost {

/// A LUT and how its file stored it.
struct ParsedLut {
  Lut lut;
  std::string format;  ///< For people, such as "nutexb, RGBA8".
};

}  // namespace smashpost
