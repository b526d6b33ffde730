#pragma once

#include "effects/fxaa/fxaa.h"
#include "effects/lens/lens.h"
#include "effects/sampling/sampling.h"
#include "effects/scene.h"

// The CPU's shortcuts for 8-bit frames. Each has a plain definition here, so that it is held as tightly as any effect.

namespace smashpost::test {

/// A step that works on YUV codes sees colours that lie outside RGB, and leaves them there.
inline OwnedFrame on_unclipped_codes(const Step& step, const FrameView& frame, const Scene& scene) {
  const Affine to_rgb = frame.format.codes_to_rgb();
  const Picture unclipped = drawn(frame.format.size, [&](int x, int y) { return to_rgb(frame.codes(x, y)); });
  return frame_of(step.effect->reference(unclipped, scene.plan, scene.frame), frame.format.layout->name);
}

/// In 4:2:0, FXAA approximates linear light as luma squared, and blends the chroma codes as they are.
inline OwnedFrame on_luma_squared(const effects::fxaa::Fxaa& fxaa, const FrameView& frame) {
  const Size size = frame.format.size;
  const Picture codes = drawn(size, [&](int x, int y) { return frame.codes(x, y); });
  const Image<uint8_t> luma = drawn(size, [&](int x, int y) { return to_byte((codes.at(x, y).r - 16) / 219); });
  const Affine to_rgb = frame.format.codes_to_rgb();
  const Picture result = drawn(size, [&](int x, int y) {
    const Blend blend = fxaa.blend_at(luma, x, y);
    const int side = blend.before > 0 ? -1 : 1;
    const Rgb own = codes.at(x, y);
    const Rgb other = blend.down ? codes.clamped(x, y + side) : codes.clamped(x + side, y);
    Rgb mixed = mix(own, other, blend.before + blend.after);
    mixed.r = 16 + std::sqrt(std::lerp((own.r - 16) * (own.r - 16), (other.r - 16) * (other.r - 16),
                                       blend.before + blend.after));
    return to_rgb(mixed);
  });
  return frame_of(result, frame.format.layout->name);
}

/// A step that only moves pixels moves the codes of each plane, at that plane's own size, and not their light.
inline OwnedFrame on_each_plane(const Step& step, const FrameView& frame, const Scene& scene) {
  OwnedFrame result(frame.format);
  for (int c = 0; c < 3; ++c) {
    const Picture codes = drawn(frame.format.component_size(c), [&](int x, int y) { return grey(frame.row(c, y)[x]); });
    const Picture moved = step.effect->reference(codes, scene.plan, scene.frame);
    for (int y = 0; y < moved.height; ++y) {
      for (int x = 0; x < moved.width; ++x) result.view().row(c, y)[x] = std::lround(moved.at(x, y).r);
    }
  }
  return result;
}

/// The lens, with as few taps as effects::lens::FewTaps allows.
inline Picture with_few_taps(const effects::lens::Lens& lens, const Picture& light, const Scene& scene) {
  const effects::lens::FewTaps few(lens.shape, light.size());
  const Picture whole = lens(light, scene);
  const Offset size = extent(light.size());
  return drawn(light.size(), [&](int x, int y) {
    const Offset out = (centre_of(x, y) / size - Offset{0.5F, 0.5F}) * lens.shape.scale;
    Rgb result = whole.at(x, y);
    for (int c = 0; c < 3; ++c) {
      const auto at = [&](float deviations) {
        const float bend = few.mean[c] + deviations * few.spread[c];
        return tap(light, (out * (1 + bend * dot(out, out)) + Offset{0.5F, 0.5F}) * size, light.size())[c];
      };
      // These are the Gauss-Hermite rules.
      const float wide = std::sqrt(3.0F);
      result[c] = std::array{result[c], at(0), (at(-1) + at(1)) / 2,
                             (at(-wide) + 4 * at(0) + at(wide)) / 6}[few.count_at(x, y)];
    }
    return result;
  });
}

}  // namespace smashpost::test
