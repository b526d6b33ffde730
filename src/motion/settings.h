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
        choice_option("jitter", jitter, std::array{"none", "halton"},
                      "halton: the capture was rendered with the 8-frame Halton(2,3) offsets"),
        choice_option("flow-quality", quality, std::array{"fast", "balanced", "best"},
                      "How finely motion is estimated"),
        file_option("motion", vectors,
                    "A video or sequence of the engine's motion vectors: red is right and green is down, since the "
                    "frame before"),
        choice_option("motion-units", units, std::array{"pixels", "uv"},
                      "The vectors' unit. uv is the frame's width and height"),
        numbers_option("motion-scale", scale, -1e5, 1e5, "X,Y",
                       "Multiplies the vectors; 1,-1 is for an engine whose y is up"),
    };
  }
};

}  // namespace smashpost
