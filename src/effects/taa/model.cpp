#include "effects/taa/model.h"

namespace smashpost::effects::taa {

const std::shared_ptr<const Weights>& fitted_weights() {
  static const auto kFitted = std::make_shared<const Weights>(net::Model::parse(weights_file("taa.net")));
  assert(kFitted->model.channels_of(0) == kLayers[0] && kFitted->model.channels_of(3) == kLayers[3]);
  return kFitted;
}

const std::shared_ptr<const Weights>& gentle_weights() {
  static const auto kGentle = [] {
    net::Model model = fitted_weights()->model;
    for (std::vector<float>* values : {&model.layers.back().weights, &model.layers.back().biases}) {
      for (float& value : *values) value *= 0.6F;
    }
    return std::make_shared<const Weights>(std::move(model));
  }();
  return kGentle;
}

Surroundings::Surroundings(const Image<Measures>& tiles) {
  const auto three = [](const Image<Measures>& from, int dx, int dy) {
    return drawn(from.size(), [&](int x, int y) {
      const std::array row{&from.clamped(x - dx, y - dy), &from.at(x, y), &from.clamped(x + dx, y + dy)};
      Measures sum;
      for (int i = 0; i < kMeasures; ++i) sum[i] = (*row[0])[i] + (*row[1])[i] + (*row[2])[i];
      return sum;
    });
  };
  areas = three(three(tiles, 1, 0), 0, 1);
  for (int y = 0; y < areas.height; ++y) {
    Measures sum{};
    for (int x = 0; x < areas.width; ++x) {
      for (int i = 0; i < kMeasures; ++i) sum[i] += areas.at(x, y)[i] = level_of(areas.at(x, y)[i] * (1 / 9.0F));
    }
    for (int i = 0; i < kMeasures; ++i) frame[i] += sum[i] / static_cast<float>(areas.pixels.size());
  }
}

}  // namespace smashpost::effects::taa
