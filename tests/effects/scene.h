#pragma once

#include <cstring>

#include "config/config.h"
#include "frame/frame_view.h"
#include "options/option_string.h"
#include "step/frame.h"
#include "step/step.h"
#include "support.h"

namespace smashpost::test {

/// Settings from an option string, in which `$/` is the folder of samples.
inline Settings settings_of(const std::string& options) {
  std::string text = options;
  for (size_t at = 0; (at = text.find("$/")) != std::string::npos;) text.replace(at, 1, SMASHPOST_SAMPLES);
  return resolve_settings(parse_option_string(text), Log());
}

/// A slanted bright bar, a dark disc and fine texture over a gradient, all moving by `frame`.
inline Picture scene(Size size, int frame) {
  return drawn(size, [&](int column, int row) {
    const float x = static_cast<float>(column) + 1.3F * static_cast<float>(frame);
    const float y = static_cast<float>(row) + 0.4F * static_cast<float>(frame);
    if (std::hypot(x - 30 - 2 * static_cast<float>(frame), y - 22) < 9) return Rgb{0.1F, 0.15F, 0.3F};
    if (std::abs(y - 6 - x / 5) < 2.5F || std::abs(x + y - 75) < 0.6F) return Rgb{0.96F, 0.95F, 0.92F};
    return Rgb{0.45F + 0.2F * std::sin(x / 23), 0.45F + 0.2F * std::cos(y / 17), 0.4F} +
           grey(0.06F * std::sin(x * 0.9F) * std::sin(y * 0.7F) + 0.05F * std::sin(x * 0.31F + y * 0.23F));
  });
}

/// Each chroma sample is its block's mean.
inline OwnedFrame frame_of(const Picture& picture, const std::string& layout_name) {
  OwnedFrame frame(Format{find_layout(layout_name), picture.size()});
  const Format& format = frame.view().format;
  const Layout& layout = *format.layout;
  const Affine to_codes = format.rgb_to_codes();
  for (int c = 0; c < 3; ++c) {
    const Size size = format.component_size(c);
    const int across = c > 0 ? layout.chroma_x : 0;
    const int down = c > 0 ? layout.chroma_y : 0;
    for (int i = 0; i < size.width * size.height; ++i) {
      const int x = i % size.width;
      const int y = i / size.width;
      Rgb sum;
      for (int k = 0; k < 4; ++k)
        sum = sum + picture.clamped((x << across) + (k & across), (y << down) + (k / 2 & down));
      const float value = to_codes(sum / 4)[c];
      const auto code = static_cast<uint32_t>(std::lround(std::clamp(value, 0.0F, layout.peak())) << layout.shift);
      std::memcpy(frame.view().row(c, y) + ptrdiff_t{x} * layout.component[c].step * layout.sample_bytes(),
                  layout.depth == 32 ? static_cast<const void*>(&value) : &code, layout.sample_bytes());
    }
  }
  return frame;
}

inline Picture picture_of(const FrameView& frame) {
  const Affine to_rgb = frame.format.codes_to_rgb();
  return drawn(frame.format.size, [&](int x, int y) { return saturate(to_rgb(frame.codes(x, y))); });
}

/// From half a metre on the left to eight on the right.
inline OwnedFrame depth_of(Size size) {
  return frame_of(
      drawn(size,
            [&](int x, int) {
              return grey(0.5F + 7.5F * static_cast<float>(x * x) / static_cast<float>(size.width * size.width));
            }),
      "gbrpf32le");
}

/// The pixels must outlive the frame.
inline Frame frame_at(double seconds, const OwnedFrame& picture, const OwnedFrame* depth = nullptr) {
  Frame frame{.picture = picture.view(),
              .source_time = SourceTime(duration_of(seconds)),
              .time = OutputTime(duration_of(seconds))};
  if (depth != nullptr) frame.depth = depth->view();
  return frame;
}

/// Between two frames' samples, in 8-bit codes.
struct Difference {
  double mean = 0;
  double most = 0;

  Difference(const FrameView& a, const FrameView& b) {
    const Size size = a.format.size;
    for (int i = 0; i < size.width * size.height * 3; ++i) {
      const int x = i / 3 % size.width;
      const int y = i / 3 / size.width;
      const double apart = std::abs(a.code(i % 3, x, y) - b.code(i % 3, x, y)) * 255 / a.format.layout->peak();
      mean += apart / (size.width * size.height * 3);
      most = std::max(most, apart);
    }
  }
};

}  // namespace smashpost::test
