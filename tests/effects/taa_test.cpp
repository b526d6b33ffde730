#include "effects/taa/taa.h"

#include "effects/scene.h"
#include "engine/engine.h"

namespace smashpost::test {
namespace {

using effects::taa::Taa;
using effects::taa::Weights;

std::shared_ptr<const Weights> random_weights(std::mt19937& random) {
  net::Model model = effects::taa::fitted_weights()->model;
  for (net::Layer& layer : model.layers) {
    for (float& weight : layer.weights) weight = std::normal_distribution<float>()(random);
  }
  return std::make_shared<const Weights>(model);
}

/// How far any of the first `components` of a result lies outside the 3x3 pixels round it in the input, in codes.
float furthest_stray(const FrameView& result, const FrameView& input, int components) {
  const Picture codes = drawn(input.format.size, [&](int x, int y) { return input.codes(x, y); });
  float furthest = 0;
  for (int i = 0; i < codes.width * codes.height * components; ++i) {
    const int x = i / components % codes.width;
    const int y = i / components / codes.width;
    std::array<float, 9> nine{};
    for (int k = 0; k < 9; ++k) nine[k] = codes.clamped(x + k % 3 - 1, y + k / 3 - 1)[i % components];
    const float own = result.code(i % components, x, y);
    furthest = std::max({furthest, std::ranges::min(nine) - own, own - std::ranges::max(nine)});
  }
  return furthest;
}

}  // namespace

TEST_CASE("TAA makes nothing up, even with random weights") {
  const std::string backend = GENERATE("cpu", "vulkan");
  const std::string layout = GENERATE("yuv420p", "rgb24");
  CAPTURE(backend, layout);
  std::mt19937 random(7);
  Settings settings = settings_of("aa=taa:backend=" + backend);
  settings.of<Taa>().weights = random_weights(random);
  Engine engine(settings, Log());
  for (int i = 0; i < 3; ++i) {
    Picture picture = scene({83, 71}, i);
    for (int speck = 0; speck < 20; ++speck)
      picture.pixels[random() % picture.pixels.size()] = grey(speck % 2 == 0 ? 0 : 1);
    const OwnedFrame input = frame_of(picture, layout);
    const OwnedFrame output(input.view().format);
    engine.render_now(frame_at(i / 60.0, input), output.view());
    const float stray = furthest_stray(output.view(), input.view(), layout == "rgb24" ? 3 : 1);
    CHECK(stray <= 13);
    CHECK(stray >= 10);  // The weights are wild enough to reach the bound.
  }
}

}  // namespace smashpost::test
