#include "engine/trial/accuracy.h"

#include "color/transfer.h"
#include "effects/sampling/sampling.h"
#include "engine/trial/scene.h"

namespace smashpost::trial {
namespace {

/// Returns the input as RGB, with the colours that YUV holds outside it.
Picture unclipped_input(const Plan& plan, const FrameView& input) {
  const Format& format = plan.input;
  const Layout& layout = *format.layout;
  const Size samples = format.component_size(1);
  const Picture chroma =
      drawn(samples, [&](int x, int y) { return input.codes(x << layout.chroma_x, y << layout.chroma_y); });
  const Affine to_rgb = format.codes_to_rgb();
  return drawn(format.size, [&](int x, int y) {
    Rgb codes = input.codes(x, y);
    if (plan.interpolates_chroma()) {
      const Offset place{
          static_cast<float>(x) / 2 + format.chroma_origin_x(),
          layout.chroma_y > 0 ? static_cast<float>(y) / 2 + format.chroma_origin_y() : static_cast<float>(y)};
      const Rgb between = tap(chroma, place + Offset{0.5F, 0.5F}, samples);
      codes = {codes.r, between.g, between.b};
    }
    return to_rgb(codes);
  });
}

/// Returns what the output has of a pixel that is left alone.
Rgb untouched(const Plan& plan, Rgb source) {
  if (const Step* decoder = plan.first_that(&Traits::decodes)) source = decoder->effect->colour(source);
  if (plan.input.linear == plan.output.linear) return source;
  return plan.output.linear ? srgb_decode(source) : srgb_encode(saturate(source));
}

OwnedFrame reference_for(const Plan& plan, const Frame& frame, const std::function<Rgb(Rgb)>& stand_in) {
  const Picture source = unclipped_input(plan, frame.input);
  Picture picture = source;
  if (!plan.passes_excess())
    std::ranges::transform(source.pixels, picture.pixels.begin(), [](Rgb c) { return saturate(c); });
  for (const Step& step : plan.steps) {
    if (step.traits.needs_vulkan) {
      std::ranges::transform(picture.pixels, picture.pixels.begin(), stand_in);
    } else {
      picture = step.effect->reference(picture, plan, frame);
    }
  }
  const float peak = plan.keeps_highlights() ? kMaxLight : 1;
  const Picture finished = drawn(picture.size(), [&](int x, int y) {
    Rgb result = picture.at(x, y);
    if (!plan.passes_excess()) result = each(result, [&](float value) { return std::clamp(value, 0.0F, peak); });
    if (plan.keeps_excess()) {
      const Rgb seen = saturate(source.at(x, y));
      const float moved = max_channel(each(result - seen, [](float value) { return std::abs(value); }));
      result = result + (source.at(x, y) - seen) * saturate(1 - moved * kExcessFalloff);
    }
    return frame.hud && frame.hud->pixels().at(x, y) != 0 ? untouched(plan, source.at(x, y)) : result;
  });
  const Layout& layout = *plan.input.layout;
  return frame_of(finished, plan.output, layout.has_alpha() ? frame.input.code(3, 0, 0) / layout.peak() : 1);
}

Accuracy compared(const FrameView& result, const FrameView& expected, bool may_have_outliers) {
  constexpr double kMostMean = 0.75;
  constexpr double kMostError = 4;
  constexpr int kSamplesToAnOutlier = 200;
  const Layout& layout = *result.format.layout;
  const Size size = result.format.size;
  const int components = layout.has_alpha() ? 4 : 3;
  const int samples = size.width * size.height * components;
  double sum = 0;
  double worst = 0;
  int outliers = 0;
  for (int i = 0; i < samples; ++i) {
    const int pixel = i / components;
    const auto code = [&](const FrameView& frame) {
      return frame.code(i % components, pixel % size.width, pixel / size.width);
    };
    // Light above white is held to a share of itself.
    const double error = std::abs(code(result) - code(expected)) * 255 / std::max(layout.peak(), code(expected));
    const double bounded = error < 255 ? error : 255;  // This takes in a sample that is not a number.
    sum += bounded;
    worst = std::max(worst, bounded);
    if (bounded > kMostError) ++outliers;
  }
  return {worst, sum <= kMostMean * samples && outliers <= (may_have_outliers ? samples / kSamplesToAnOutlier : 0)};
}

}  // namespace

Accuracy accuracy_of(Backend& backend, const Plan& plan, const std::function<Rgb(Rgb)>& stand_in) {
  const auto frame_at = [&](int step) {
    return frame_for(std::make_shared<const OwnedFrame>(input_for(plan, step)), step + 1);
  };
  const SharedFrame frame = frame_at(0);
  if (plan.input.size == plan.output.size) {
    const auto is_hud = [](int x, int y) {
      return static_cast<uint8_t>(x >= 60 && x < 76 && y >= 30 && y < 42 ? 255 : 0);
    };
    frame->hud = std::make_shared<const HudMask>(drawn(plan.input.size, is_hud));
  }
  const OwnedFrame result(plan.output);
  // Each of the two starts with no history, since an effect may add to that as it draws.
  const auto start_afresh = [&, before = frame_at(-1), after = frame_at(1)] {
    ByType history;
    complete(*frame, before, after, result.view(), plan, history);
  };
  start_afresh();
  const OwnedFrame expected = reference_for(plan, *frame, stand_in);
  start_afresh();
  backend.configure(plan);
  backend.submit(*frame);
  backend.finish_oldest();
  const auto reads_neighbours = [](const Step& step) { return step.traits.reach >= Reach::kRows; };
  return compared(result.view(), expected.view(), std::ranges::any_of(plan.steps, reads_neighbours));
}

}  // namespace smashpost::trial
