#pragma once

#include "base/image.h"
#include "options/settings.h"

namespace smashpost {

/// Which part of a picture goes to which part of the output. Each starts on a chroma block.
struct Placement {
  Rectangle from;
  Rectangle to;
};

/// Shapes that differ only by the rounding of a side count as the same.
Placement placement_of(Size input, Size output, Fitting fit);

}  // namespace smashpost
