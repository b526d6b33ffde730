#include "vulkan/network.h"

namespace smashpost::vulkan {

namespace {

/// Returns a layer's weights at one tap, from the four inputs that start at `input` to the four results at `result`.
std::string weight_matrix(const net::Layer& layer, int tap, int input, int result) {
  const int taps = layer.kernel * layer.kernel;
  const int inputs = static_cast<int>(layer.weights.size()) / layer.channels / taps;
  std::vector<std::string> numbers(16, "0.0");
  for (int i = 0; i < 16; ++i) {
    if (input + i / 4 < inputs && result + i % 4 < layer.channels)
      numbers[i] = fmt::format("{:.4e}", layer.weights[((result + i % 4) * taps + tap) * inputs + input + i / 4]);
  }
  return "mat4(" + join(numbers, ", ") + ")";
}

std::string bias_vector(const net::Layer& layer, int result) {
  const auto at = [&](int i) { return result + i < layer.channels ? layer.biases[result + i] : 0; };
  return fmt::format("vec4({:.6e}, {:.6e}, {:.6e}, {:.6e})", at(0), at(1), at(2), at(3));
}

}  // namespace

PointCode::PointCode(const net::PointNetwork& network) {
  for (const net::Layer& layer : network.model.layers) {
    for (int out = 0; out < layer.channels; out += 4) {
      std::string sum = bias_vector(layer, out);
      for (int in = 0; in < network.model.channels_of(layer.source); in += 4)
        sum += fmt::format(" + {} * n{}_{}", weight_matrix(layer, 0, in, out), layer.source, in / 4);
      text += fmt::format("vec4 n{}_{} = {};\n", layer.source + 1, out / 4, layer.relu ? "max(" + sum + ", 0.0)" : sum);
    }
  }
}

Network::Network(net::Model model) : model_(std::move(model)) {
  for (const net::Layer& layer : model_.layers) {
    std::vector<std::string>& parts = sums_.emplace_back();
    for (int result = 0; result < layer.channels; result += 4) {
      const std::string sum = fmt::format("results[{}]", parts.size() % kMostTargets);
      std::string& code = parts.emplace_back(sum + " += " + bias_vector(layer, result));
      for (int tap = 0; tap < layer.kernel * layer.kernel; ++tap) {
        for (int input = 0; input < model_.channels_of(layer.source); input += 4)
          code += fmt::format(";\n{} += {} * tap_{}_{}", sum, weight_matrix(layer, tap, input, result), tap, input / 4);
      }
      if (layer.relu) code += fmt::format(";\n{0} = max({0}, 0.0)", sum);
    }
  }
}

Network::Tensor Network::draw(Chain& chain, const Tensor& input) const {
  std::vector<Tensor> tensors{input};
  for (size_t i = 0; i < model_.layers.size(); ++i) {
    const net::Layer& layer = model_.layers[i];
    const Tensor& source = tensors[layer.source];
    const Size size = layer.size_for(size_of(source[0]));
    Pass reads;
    reads.add(fmt::format("ivec2 corner = ivec2(pos) * {} - {}", layer.stride, layer.padding()));
    reads.add("ivec2 source_size = " + reads.call("ivec2", Whole{size_of(source[0])}).text);
    for (int tap = 0; tap < layer.kernel * layer.kernel; ++tap) {
      const Glsl place{fmt::format("corner + ivec2({}, {})", tap % layer.kernel, tap / layer.kernel)};
      for (size_t part = 0; part < source.size(); ++part)
        reads.add(fmt::format("vec4 tap_{}_{} = {}", tap, part,
                              reads.call("network:texel_or_zero", source[part], place, Glsl{"source_size"}).text));
    }
    Tensor result;
    while (result.size() < sums_[i].size()) {
      const size_t count = std::min(sums_[i].size() - result.size(), kMostTargets);
      Pass pass = reads;
      for (size_t part = 0; part < count; ++part) {
        Glsl start{"vec4(0.0)"};
        if (layer.joined != 0) {
          pl_tex other = tensors[layer.joined][result.size() + part];
          const Glsl place{size_of(other) == size ? "ivec2(pos)" : "ivec2(pos) / 2"};
          start = pass.call("texel", other, place, Whole{size_of(other)});
        }
        pass.add(fmt::format("results[{}] = {};\n{}", part, start.text, sums_[i][result.size() + part]));
      }
      std::ranges::copy(chain.compute(pass, size, count), std::back_inserter(result));
    }
    tensors.push_back(std::move(result));
  }
  return tensors.back();
}

}  // namespace smashpost::vulkan
