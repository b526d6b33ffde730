#pragma once

#include "step/backend.h"

namespace smashpost::trial {

/// The sizes of a plan's input and output.
struct Sizes {
  Size input;
  Size output;

  bool operator==(const Sizes&) const = default;
  static Sizes of(const Plan& plan) { return {plan.input.size, plan.output.size}; }
  [[nodiscard]] Size larger() const {
    return {std::max(input.width, output.width), std::max(input.height, output.height)};
  }
  /// Returns both in the same proportion, with larger() at `size`. A side that grew or shrank still does.
  [[nodiscard]] Sizes fitted_to(Size size) const;
};

inline Format sized(Format format, Size size) {
  format.size = size;
  return format;
}

/// Returns the plan in hand again, for frames of other sizes.
using Replan = std::function<Plan(const Sizes&)>;

/// Returns the scene at step `frame`, with a band that runs through every hue, in the format of the plan's input.
OwnedFrame input_for(const Plan& plan, int frame);

/// Returns a frame of a moving stream with all that any effect may ask of it, but for its neighbours.
SharedFrame frame_for(const Surface& input, int64_t index);

/// Gives a frame its neighbours and its output, and lets the effects measure it. It is then ready for a back end.
void complete(Frame& frame, const SharedFrame& before, const SharedFrame& after, const FrameView& output,
              const Plan& plan, ByType& history);

}  // namespace smashpost::trial
