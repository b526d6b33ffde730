#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "frame/format.h"
#include "step/step.h"
#include "time/time.h"

namespace smashpost {

/// A stretch of the output, in seconds. It is empty when it is one instant of a fade.
struct Period {
  static constexpr double kForever = 1e30;
  double from = -kForever;
  double until = kForever;

  [[nodiscard]] bool holds(OutputTime when) const {
    const double time = seconds_of(when);
    return time == from || (time > from && time < until);
  }
  [[nodiscard]] bool is_instant() const { return from == until; }
};

/// What happens to each frame: read as RGB, run the steps, restore the HUD, write.
struct Plan {
  Source source = Source::kGameplay;
  Format input;
  Format output;
  std::vector<Step> steps;

  Period period;  ///< When the plan applies.
  /// Such as `undo default LUT > stage.nutexb > brighten`. Empty when the picture stays as it is.
  std::string description;

  /// Null when no step declares `trait`.
  [[nodiscard]] const Step* first_that(bool Traits::*trait) const;
  /// Whether the two differ at most in their steps' values.
  [[nodiscard]] bool has_shape_of(const Plan& other) const {
    return input == other.input && output == other.output &&
           std::ranges::equal(steps, other.steps, &Step::has_shape_of);
  }
  /// All that the steps need of other frames.
  [[nodiscard]] Window window() const;

  /// Float output holds light above white.
  [[nodiscard]] bool keeps_highlights() const { return output.layout->sample() == Sample::kF32; }
  /// Whether an input's integer codes mean the same in the output, and lie the same way in memory.
  [[nodiscard]] bool keeps_codes() const {
    return input.layout == output.layout && input.layout->sample() != Sample::kF32 && input.size == output.size &&
           input.rgb_to_codes() == output.rgb_to_codes() && input.linear == output.linear && input.hdr == Hdr::kNone;
  }
  /// Chroma is interpolated only when the output has room for more of it. Otherwise each pixel takes its block's
  /// sample and the block gets the mean back, which returns an unchanged pixel exactly.
  [[nodiscard]] bool interpolates_chroma() const {
    const Layout& in = *input.layout;
    const bool finer = output.layout->chroma_x < in.chroma_x || output.layout->chroma_y < in.chroma_y;
    const bool later =
        std::any_of(steps.begin(), steps.end(), [](const Step& step) { return step.needs.takes_planes; });
    return in.chroma_x > 0 && (finer || output.size != input.size) && !later;
  }
  /// Whether it goes from YUV to YUV, both of display values.
  [[nodiscard]] bool stays_in_yuv() const {
    return input.layout->yuv && output.layout->yuv && !input.linear && input.hdr == Hdr::kNone;
  }
  /// Whether the colours outside RGB go through the steps as they are. Clipping them would change their luma too.
  [[nodiscard]] bool passes_excess() const {
    return stays_in_yuv() && !steps.empty() &&
           std::ranges::all_of(steps, [](const Step& step) { return step.traits.takes_excess; });
  }
  /// Whether they are clipped for the steps, and put back after them. See kExcessFalloff.
  [[nodiscard]] bool keeps_excess() const { return stays_in_yuv() && output.size == input.size && !passes_excess(); }
  /// Deep input to 8-bit video gets an ordered dither against banding.
  [[nodiscard]] bool dithers() const {
    return output.layout->yuv && output.layout->depth == 8 && input.layout->depth > 8;
  }
};

}  // namespace smashpost
