#pragma once

#include "config/config.h"
#include "engine/trial/scene.h"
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

using trial::depth_of;
using trial::scene;

inline OwnedFrame frame_of(const Picture& picture, const std::string& layout_name) {
  return trial::frame_of(picture, {find_layout(layout_name), picture.size()});
}

inline Picture picture_of(const FrameView& frame) {
  const Affine to_rgb = frame.format.codes_to_rgb();
  return drawn(frame.format.size, [&](int x, int y) { return saturate(to_rgb(frame.codes(x, y))); });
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
