#include "screen/area_reader.h"

#include <hwy/targets.h>

#include "effects/scene.h"

namespace smashpost::screen {

TEST_CASE("an area is read alike from every layout, as the mean of the pixels that each result covers") {
  // It is smooth, so that subsampled chroma loses nothing, and so that a mean is the value at its middle.
  const auto colour_at = [](float x, float y) { return Rgb{0.2F + x / 200, 0.8F - y / 100, 0.3F + (x + y) / 400}; };
  const Picture picture =
      drawn({96, 56}, [&](int x, int y) { return colour_at(static_cast<float>(x), static_cast<float>(y)); });
  const Rectangle area = GENERATE(Rectangle{0, 0, {96, 56}}, Rectangle{9, 5, {37, 21}}, Rectangle{40, 20, {12, 7}},
                                  Rectangle{-12, 40, {48, 28}});
  for (const Layout& layout : layouts()) {
    if (layout.is_grey()) continue;
    const OwnedFrame frame = test::frame_of(picture, layout.name);
    for (const int64_t target : hwy::SupportedAndGeneratedTargets()) {
      CAPTURE(layout.name, area.x, hwy::TargetName(target));
      hwy::SetSupportedTargetsForTest(target);
      net::Tensor tensor;
      tensor.shape({24, 14}, 3, 1.0F / 8192);
      read_area(frame.view(), area, tensor);
      float worst = 0;
      for (int i = 0; i < 24 * 14; ++i) {
        const int x = i % 24;
        const int y = i / 24;
        const auto middle = [](int start, int length, int index, int count, float last) {
          return std::clamp(static_cast<float>(start + (index + 0.5) * length / count - 0.5), 0.0F, last);
        };
        const Rgb expected =
            colour_at(middle(area.x, area.size.width, x, 24, 95), middle(area.y, area.size.height, y, 14, 55));
        worst = std::max(
            worst,
            test::distance(Rgb{tensor.at(x, y, 0), tensor.at(x, y, 1), tensor.at(x, y, 2)} + grey(0.5F), expected));
      }
      CHECK(worst < 0.012);
    }
    hwy::SetSupportedTargetsForTest(0);
  }
}

}  // namespace smashpost::screen
