#include "engine/trial/scene.h"

#include <cmath>
#include <cstring>

namespace smashpost::trial {

Picture scene(Size size, int frame) {
  return drawn(size, [&](int column, int row) {
    const float x = static_cast<float>(column) + 1.3F * static_cast<float>(frame);
    const float y = static_cast<float>(row) + 0.4F * static_cast<float>(frame);
    if (std::hypot(x - 30 - 2 * static_cast<float>(frame), y - 22) < 9) return Rgb{0.1F, 0.15F, 0.3F};
    if (std::abs(y - 6 - x / 5) < 2.5F || std::abs(x + y - 75) < 0.6F) return Rgb{0.96F, 0.95F, 0.92F};
    return Rgb{0.45F + 0.2F * std::sin(x / 23), 0.45F + 0.2F * std::cos(y / 17), 0.4F} +
           grey(0.06F * std::sin(x * 0.9F) * std::sin(y * 0.7F) + 0.05F * std::sin(x * 0.31F + y * 0.23F));
  });
}

OwnedFrame depth_of(Size size) {
  return frame_of(
      drawn(size,
            [&](int x, int) {
              return grey(0.5F + 7.5F * static_cast<float>(x * x) / static_cast<float>(size.width * size.width));
            }),
      {find_layout("gbrpf32le"), size});
}

OwnedFrame frame_of(const Picture& picture, const Format& format, float alpha) {
  OwnedFrame frame(format);
  const Layout& layout = *format.layout;
  const Affine to_codes = format.rgb_to_codes();
  for (int c = 0; c < layout.components; ++c) {
    const Size size = format.component_size(c);
    const int across = c % 3 > 0 ? layout.chroma_x : 0;
    const int down = c % 3 > 0 ? layout.chroma_y : 0;
    for (int i = 0; i < size.width * size.height; ++i) {
      const int x = i % size.width;
      const int y = i / size.width;
      Rgb sum;
      for (int k = 0; k < 4; ++k)
        sum = sum + picture.clamped((x << across) + (k & across), (y << down) + (k / 2 & down));
      const float value = c < 3 ? to_codes(sum / 4)[c] : alpha * layout.peak();
      const auto code = static_cast<uint32_t>(std::lround(std::clamp(value, 0.0F, layout.peak())) << layout.shift);
      std::memcpy(frame.view().row(c, y) + ptrdiff_t{x} * layout.component[c].step * layout.sample_bytes(),
                  layout.depth == 32 ? static_cast<const void*>(&value) : &code, layout.sample_bytes());
    }
  }
  return frame;
}

}  // namespace smashpost::trial
