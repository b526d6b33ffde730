#include "lut/mix_line.h"

#include <cmath>
#include <map>

namespace smashpost {
namespace {

/// A difference in a weight that moves no colour by a tenth of an 8-bit code.
constexpr double kSameWeight = 3e-4;

/// Each LUT's weight in each of the mixes. The null LUT is the input.
template <typename... Mixes>
auto weights_in(const Mixes&... mixes) {
  std::map<SharedLut, std::array<double, sizeof...(Mixes)>> weights;
  size_t column = 0;
  for (const LutMix* mix : {&mixes...}) {
    weights[nullptr][column] = mix->input_weight;
    for (const LutMix::Term& term : mix->terms) weights[term.lut][column] += term.weight;
    ++column;
  }
  return weights;
}

/// What rounding alone could cause counts as none.
double rise_of(const std::array<double, 2>& weights) {
  return std::abs(weights[1] - weights[0]) > 1e-6 ? weights[1] - weights[0] : 0;
}

}  // namespace

std::optional<MixLine> MixLine::through(const LutMix& one, const LutMix& other) {
  const auto weights = weights_in(one, other);
  double from = -HUGE_VAL;
  double until = HUGE_VAL;
  for (const auto& [lut, own] : weights) {
    if (rise_of(own) > 0) from = std::max(from, -own[0] / rise_of(own));
    if (rise_of(own) < 0) until = std::min(until, -own[0] / rise_of(own));
  }
  if (!std::isfinite(from) || !std::isfinite(until) || one.interpolation != other.interpolation) return std::nullopt;
  const auto at = [&](double place) {
    LutMix mix{{}, 0, one.interpolation};
    for (const auto& [lut, own] : weights) mix.add(lut, static_cast<float>(own[0] + rise_of(own) * place));
    return mix;
  };
  return MixLine{at(from), at(until)};
}

std::optional<float> MixLine::share_of(const LutMix& mix) const {
  const auto weights = weights_in(first, second, mix);
  double along = 0;
  double length = 0;
  for (const auto& [lut, own] : weights) {
    along += (own[2] - own[0]) * (own[1] - own[0]);
    length += (own[1] - own[0]) * (own[1] - own[0]);
  }
  const double share = std::clamp(along / length, 0.0, 1.0);
  for (const auto& [lut, own] : weights) {
    if (std::abs(std::lerp(own[0], own[1], share) - own[2]) > kSameWeight) return std::nullopt;
  }
  return mix.interpolation == first.interpolation ? std::optional(static_cast<float>(share)) : std::nullopt;
}

}  // namespace smashpost
