#pragma once

#include <array>
#include <string>
#include <vector>

#include "options/option.h"

namespace smashpost {

enum class Jitter { kNone, kHalton };
enum class FlowQuality { kFast, kBalanced, kBest };
enum class MotionUnits { kPixels, kUv };

struct MotionSettings {
  Jitter jitter = Jitter::kNone;
  FlowQuality quality = FlowQuality::kBalanced;
  std::string vectors;
  MotionUnits units = MotionUnits::kPixels;
  std::array<float, 2> scale{1, 1};

  bool operator==(const MotionSettings&) const = default;
  /// Whether the frames come straight from an engine, and are no plain recording.
  [[nodiscard]] bool from_engine() const { return jitter != Jitter::kNone || !vectors.empty(); }

  std::vector<Option> options() {
    return {
        choice_option(
            "jitter", jitter, std::array{"none", "halton"},
            "Give halton if the capture was rendered with the 8-frame Halton(2,3) pattern of subpixel offsets."),
        choice_option("flow-quality", quality, std::array{"fast", "balanced", "best"},
                      "Choose how finely the motion is estimated. A finer estimate takes longer."),
        file_option("motion", vectors,
                    "Read the game engine's own motion vectors from a video or an image sequence. Red holds the "
                    "movement to the right since the previous frame, and green holds the movement down."),
        choice_option("motion-units", units, std::array{"pixels", "uv"},
                      "Say which unit the motion vectors are in. With uv, 1 is the frame's whole width or height."),
        numbers_option("motion-scale", scale, -1e5, 1e5, "X,Y",
                       "Multiply the motion vectors by these factors. Use 1,-1 for an engine whose y axis points up."),
    };
  }
};

}  // namespace smashpost
