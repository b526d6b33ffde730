#include "effects/taa/model.h"

namespace smashpost::effects::taa {
namespace {

constexpr int start_of(int layer) {
  return layer == 0 ? 0 : start_of(layer - 1) + (kLayers[layer - 1] + 1) * kLayers[layer];
}

constexpr auto kWeights = std::to_array<float>({
#include "effects/taa/weights.inc"
});
static_assert(std::ssize(kWeights) == start_of(3));

}  // namespace

const float* weights_of(int layer) { return &kWeights.at(start_of(layer)); }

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
