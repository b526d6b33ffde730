#pragma once

#include <optional>
#include <utility>
#include <vector>

#include "effects/remix/remix.h"
#include "engine/render/runner.h"

namespace smashpost {

/// Draws the sum of some layers on the back end. It belongs to the FrameMaker.
class LayerMixer {
 public:
  explicit LayerMixer(const StageContext& context) : context_(context), runner_(context) {}

  /// Follows a change of the context.
  void change() { configured_.reset(); }

  /// `result` gets the alpha of `nearest`, and its pixels within `unmoved`. All the pictures have one format.
  /// `number` is that of `nearest`, as a layer numbers its frames.
  void mix(std::vector<effects::remix::Layer> layers, const Surface& nearest, int64_t number, const SharedMask& unmoved,
           bool in_light, const FrameView& result);

 private:
  const StageContext& context_;
  Runner runner_;
  std::optional<std::pair<Format, bool>> configured_;
};

}  // namespace smashpost
