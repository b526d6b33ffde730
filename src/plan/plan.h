#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "frame/format.h"
#include "options/settings.h"
#include "plan/stages.h"

namespace smashpost {

/// 255 where the input is kept, 0 where it is processed.
using Mask = Image<uint8_t>;

struct Step {
  Stage stage;
  std::string label;  ///< For the user. Empty for a step not worth a mention.
};

/// Seconds. Empty when it is one instant of a fade.
struct Period {
  static constexpr double kForever = 1e30;
  double from = -kForever;
  double until = kForever;

  [[nodiscard]] bool holds(double time) const { return time == from || (time > from && time < until); }
  [[nodiscard]] bool is_instant() const { return from == until; }
};

/// What happens to each frame: read as RGB, run the steps, restore the HUD, write.
struct Plan {
  Source source = Source::kGameplay;
  Format input;
  Format output;
  std::vector<Step> steps;
  std::shared_ptr<const Mask> hud;  ///< At the input's size; null for none.

  Period period;  ///< When the plan applies.

  template <typename Wanted>
  [[nodiscard]] const Wanted* find() const {
    for (const Step& step : steps) {
      if (const auto* found = std::get_if<Wanted>(&step.stage)) return found;
    }
    return nullptr;
  }

  [[nodiscard]] bool needs_motion() const {
    return find<stage::Taa>() != nullptr || find<stage::MotionBlur>() != nullptr ||
           find<stage::TwoFrameResolve>() != nullptr || find<stage::MotionView>() != nullptr;
  }

  /// Chroma is interpolated only when the output has room for more of it. Otherwise each pixel takes its block's
  /// sample and the block gets the mean back, which returns an unchanged pixel exactly.
  [[nodiscard]] bool interpolates_chroma() const {
    const Layout& in = *input.layout;
    const bool finer = output.layout->chroma_x < in.chroma_x || output.layout->chroma_y < in.chroma_y;
    return in.chroma_x > 0 && (finer || output.size != input.size);
  }
  /// See kExcessFalloff.
  [[nodiscard]] bool keeps_excess() const {
    return input.layout->yuv && output.layout->yuv && !input.linear && output.size == input.size;
  }
  /// Deep input to 8-bit video gets an ordered dither against banding.
  [[nodiscard]] bool dithers() const {
    return output.layout->yuv && output.layout->depth == 8 && input.layout->depth > 8;
  }

  /// Such as `undo default LUT > stage.nutexb > brighten`. Empty when the picture stays as it is.
  [[nodiscard]] std::string describe() const;
};

/// Runs the stage on one colour. A stage that needs neighbours or a position returns it unchanged.
Rgb apply_pointwise(const Stage& stage, Rgb colour);

}  // namespace smashpost
