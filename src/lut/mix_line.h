#pragma once

#include <optional>

#include "lut/mix.h"

namespace smashpost {

/// All the mixes that one strength or one cross-fade passes through. Each is a blend of the line's two ends, so its
/// result for any colour is the same blend of theirs.
struct MixLine {
  LutMix first;
  LutMix second;

  /// It reaches each way until a weight would go below 0. It is empty if the two mixes are the same.
  static std::optional<MixLine> through(const LutMix& one, const LutMix& other);
  /// How much of `mix` is the second end. It is empty if the mix is not on the line.
  [[nodiscard]] std::optional<float> share_of(const LutMix& mix) const;
};

}  // namespace smashpost
