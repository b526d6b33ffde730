#pragma once

#include "engine/trial/frames.h"

// Holds a back end to the effects' references, on one small frame.

namespace smashpost::trial {

/// The references are slow, so they get frames of this size. Its sides are odd, which is the harder case.
inline constexpr Size kSmallFrame{83, 71};

/// How far a picture is from the reference's, in 8-bit codes.
struct Accuracy {
  double worst = 0;
  bool passes = true;

  [[nodiscard]] Accuracy with(const Accuracy& other) const {
    return {std::max(worst, other.worst), passes && other.passes};
  }
};

/// Draws a frame by `plan` on a back end that has drawn none, and compares it with the reference. A step that has no
/// reference is held to `stand_in`.
///
/// It passes with a mean error of up to 0.75 codes, and no sample more than 4 off. An effect that reads a pixel's
/// neighbours may decide an edge the other way after a rounding, so with one of those, one sample in 200 may be
/// further.
Accuracy accuracy_of(Backend& backend, const Plan& plan, const std::function<Rgb(Rgb)>& stand_in = {});

}  // namespace smashpost::trial
