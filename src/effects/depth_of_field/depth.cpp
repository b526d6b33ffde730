#include "effects/depth_of_field/depth.h"

#include <cstring>

#include "cpu/kernels/samples.h"

namespace smashpost::effects::depth_of_field {

Image<float> depth_in_metres(const FrameView& depth, float scale) {
  constexpr float kFar = 1e7F;
  const Layout& layout = *depth.format.layout;
  const Affine to_rgb = depth.format.codes_to_rgb();
  Image<float> metres(depth.format.size);
  const float gain = scale * to_rgb.rows[0].r;
  // Depth in YUV is grey, so its luma is all of it.
  const float black = depth.format.rgb_to_codes().offset.r;
  for (int y = 0; y < metres.height; ++y) {
    float* row = metres.row(y);
    if (layout.sample() == Sample::kF32) {
      std::memcpy(row, depth.row(0, y), sizeof(float) * metres.width);  // unpack() would take it for light.
    } else {
      cpu::sample_kernels().unpack(depth.row(0, y), layout, 0, metres.width, row);
    }
    for (int x = 0; x < metres.width; ++x) {
      const float value = (row[x] - black) * gain;
      row[x] = value > 0 ? std::min(value, kFar) : kFar;
    }
  }
  return metres;
}

float autofocus(const Image<float>& depth) {
  std::array<float, 9> around{};
  for (int i = 0; i < 9; ++i) around[i] = depth.clamped(depth.width / 2 + i % 3 - 1, depth.height / 2 + i / 3 - 1);
  std::nth_element(around.begin(), around.begin() + 4, around.end());
  return around[4];
}

}  // namespace smashpost::effects::depth_of_field
