#include "cpu/taps.h"

#include <algorithm>
#include <cmath>

#include "cpu/rows.h"

namespace smashpost::cpu {

Filter Filter::bilinear(int inputs, int outputs, double step, double origin) {
  Filter filter{inputs, std::vector<std::map<int, float>>(outputs)};
  for (int i = 0; i < outputs; ++i) {
    const double position = std::clamp(i * step + origin, 0.0, inputs - 1.0);
    const int low = static_cast<int>(position);
    filter.outputs[i][low] = static_cast<float>(1 + low - position);
    if (position > low) filter.outputs[i][low + 1] = static_cast<float>(position - low);
  }
  return filter;
}

Filter Filter::resize(int inputs, int outputs) {
  const double step = static_cast<double>(inputs) / outputs;
  return bilinear(inputs, outputs, step, step / 2 - 0.5);
}

Filter Filter::tent(int inputs, int outputs) {
  const double step = static_cast<double>(inputs) / outputs;
  Filter filter{inputs, std::vector<std::map<int, float>>(outputs)};
  for (const int offset : {-1, 0, 1}) {
    const Filter tap = bilinear(inputs, outputs, step, step / 2 - 0.5 + offset);
    for (int i = 0; i < outputs; ++i) {
      for (const auto& [input, weight] : tap.outputs[i])
        filter.outputs[i][input] += weight * (offset == 0 ? 0.5F : 0.25F);
    }
  }
  return filter;
}

Filter Filter::repeat(int inputs, int outputs, int shift) {
  Filter filter{inputs, std::vector<std::map<int, float>>(outputs)};
  for (int i = 0; i < outputs; ++i) filter.outputs[i][i >> shift] = 1;
  return filter;
}

Filter Filter::then(const Filter& next) const {
  Filter both{inputs, std::vector<std::map<int, float>>(next.outputs.size())};
  for (size_t i = 0; i < next.outputs.size(); ++i) {
    for (const auto& [middle, outer] : next.outputs[i]) {
      for (const auto& [input, inner] : outputs[middle]) both.outputs[i][input] += outer * inner;
    }
  }
  return both;
}

Taps::Taps(const Filter& filter)
    : outputs(static_cast<int>(filter.outputs.size())), enlarges(true), first(padded(outputs)) {
  for (const auto& output : filter.outputs) count = std::max(count, output.rbegin()->first - output.begin()->first + 1);
  weights.resize(first.size() * count);
  for (int i = 0; i < outputs; ++i) {
    // Even taps of no weight stay inside the input: past its end lies padding, which may hold anything.
    first[i] = std::min(filter.outputs[i].begin()->first, filter.inputs - count);
    for (const auto& [input, weight] : filter.outputs[i]) weights[(input - first[i]) * first.size() + i] = weight;
    if (i > 0 && first[i] - first[i - 1] > 1) enlarges = false;
  }
  std::fill(first.begin() + outputs, first.end(), first[outputs - 1]);
}

}  // namespace smashpost::cpu
