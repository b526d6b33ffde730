#include "cpu/taps.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "cpu/rows.h"

namespace smashpost::cpu {
namespace {

void normalise(std::map<int, float>& weights) {
  float total = 0;
  for (const auto& [input, weight] : weights) total += weight;
  for (auto& [input, weight] : weights) weight /= total;
}

}  // namespace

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

Filter Filter::area(int inputs, int outputs) {
  const double step = static_cast<double>(inputs) / outputs;
  Filter filter{inputs, std::vector<std::map<int, float>>(outputs)};
  for (int i = 0; i < outputs; ++i) {
    for (auto input = static_cast<int>(i * step); input < inputs && input < (i + 1) * step - 1e-9; ++input) {
      const double covered = std::min(input + 1.0, (i + 1) * step) - std::max<double>(input, i * step);
      filter.outputs[i][input] = static_cast<float>(covered / step);
    }
  }
  return filter;
}

Filter Filter::lanczos(int inputs, int outputs) {
  if (inputs == outputs) return repeat(inputs, outputs, 0);
  const double width = std::max(static_cast<double>(inputs) / outputs, 1.0);
  Filter filter{inputs, std::vector<std::map<int, float>>(outputs)};
  for (int i = 0; i < outputs; ++i) {
    const double centre = (i + 0.5) * inputs / outputs - 0.5;
    for (auto input = static_cast<int>(std::floor(centre - 3 * width)) + 1; input <= centre + 3 * width; ++input) {
      const double x = std::max(std::abs(input - centre) / width, 1e-3) * std::numbers::pi;
      filter.outputs[i][std::clamp(input, 0, inputs - 1)] +=
          static_cast<float>(std::sin(x) * std::sin(x / 3) / (x * x));
    }
    normalise(filter.outputs[i]);
  }
  return filter;
}

Filter Filter::nearby(int inputs, int outputs, int offset) {
  Filter filter{inputs, std::vector<std::map<int, float>>(outputs)};
  for (int i = 0; i < outputs; ++i) {
    const auto before = static_cast<int>(std::floor((i + 0.5) * inputs / outputs - 0.5));
    filter.outputs[i][std::clamp(before + offset, 0, inputs - 1)] = 1;
  }
  return filter;
}

Filter Filter::gaussian(int samples, float sigma) {
  const auto reach = static_cast<int>(std::ceil(3.5F * sigma));
  Filter filter{samples, std::vector<std::map<int, float>>(samples)};
  for (int i = 0; i < samples; ++i) {
    for (int k = -reach; k <= reach; ++k)
      filter.outputs[i][std::clamp(i + k, 0, samples - 1)] +=
          std::exp(static_cast<float>(k * k) * -0.5F / (sigma * sigma));
    normalise(filter.outputs[i]);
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

Taps::Taps(const Filter& filter) : outputs(static_cast<int>(filter.outputs.size())), first(padded(outputs)) {
  for (const auto& output : filter.outputs) count = std::max(count, output.rbegin()->first - output.begin()->first + 1);
  weights.resize(first.size() * count);
  for (int i = 0; i < outputs; ++i) {
    // Even taps of no weight stay inside the input: past its end lies padding, which may hold anything.
    first[i] = std::min(filter.outputs[i].begin()->first, filter.inputs - count);
    for (const auto& [input, weight] : filter.outputs[i]) weights[(input - first[i]) * first.size() + i] = weight;
    for (size_t k = 0; k < spans.size(); ++k) spans[k] = std::max(spans[k], first[i] - first[i >> k << k]);
  }
  std::fill(first.begin() + outputs, first.end(), first[outputs - 1]);
}

}  // namespace smashpost::cpu
