#pragma once

#include <functional>

#include "lut/lut.h"

namespace smashpost {

/// How far apart two looks are, in 8-bit codes.
struct Difference {
  double mean = 0;   ///< Over every colour and all three channels.
  double worst = 0;  ///< In any one channel.
  Rgb worst_input;
};

using Look = std::function<Rgb(Rgb)>;

/// Compares the looks on an even grid of colours. Each result is clipped to what a screen shows.
Difference difference_of(const Look& first, const Look& second);

}  // namespace smashpost
