#include "engine/trial/frames.h"

#include "color/transfer.h"
#include "effects/remix/remix.h"
#include "engine/trial/scene.h"

namespace smashpost::trial {
namespace {

constexpr Size kCells{9, 7};

/// Each half of the frame moves its own way.
Motion::Field field_of(float left, float right) {
  return std::make_shared<Image<Motion::Cell>>(drawn(kCells, [&](int x, int y) {
    return Motion::Cell{{x < 5 ? left : right, 0.1F * static_cast<float>(y)}, 0.9F};
  }));
}

/// Returns what a new frame between `frame` and `after` is made of. A real one also has two moving layers and one
/// still.
effects::remix::Layers layers_between(const Frame& frame, const Frame& after) {
  std::vector<effects::remix::Layer> layers;
  for (const float travel : {2.6F, -1.3F, 0.0F}) {
    layers.push_back({{frame.input, after.input},
                      {frame.index, after.index},
                      motion::Path(kCells, {{travel, travel / 3}, {1 / 6.0F, 1 / 6.0F}}),
                      travel != 0,
                      0.5F,
                      0.5F});
  }
  return std::make_shared<const std::vector<effects::remix::Layer>>(std::move(layers));
}

}  // namespace

Sizes Sizes::fitted_to(Size size) const {
  if (size == larger()) return *this;
  const auto side = [](int own, int most, int wanted) {
    return own == most ? wanted : std::clamp(own * wanted / most, 1, std::max(wanted - 1, 1));
  };
  const auto fitted = [&](Size own) {
    return Size{side(own.width, larger().width, size.width), side(own.height, larger().height, size.height)};
  };
  return {fitted(input), fitted(output)};
}

OwnedFrame input_for(const Plan& plan, int frame) {
  Picture picture = scene(plan.input.size, frame);
  const int band = picture.height / 4;
  for (int y = 0; y < band; ++y) {
    for (int x = 0; x < picture.width; ++x) {
      const float turn = static_cast<float>(x + frame) * 0.1F;
      const Rgb hue = Rgb{std::cos(turn), std::cos(turn + 2.1F), std::cos(turn + 4.2F)} * 0.45F + grey(0.5F);
      picture.at(x, picture.height - 1 - y) = hue * (static_cast<float>(y + 1) / static_cast<float>(band));
    }
  }
  if (plan.input.linear)
    std::ranges::transform(picture.pixels, picture.pixels.begin(), [](Rgb c) { return srgb_decode(c); });
  return frame_of(picture, plan.input, 0.6F);
}

SharedFrame frame_for(const Surface& input, int64_t index) {
  auto frame = std::make_shared<Frame>();
  frame->depth = Surface(std::make_shared<const OwnedFrame>(depth_of({32, 24})));
  frame->motion = {.kind = Motion::Kind::kMoved, .field = field_of(4, -1), .jitter = {0.2F, -0.3F}};
  frame->input = input;
  frame->index = index;
  frame->input_number = index;
  frame->seed = static_cast<uint32_t>(index);
  return frame;
}

void complete(Frame& frame, const SharedFrame& before, const SharedFrame& after, const FrameView& output,
              const Plan& plan, ByType& history) {
  frame.neighbours[0] = {{before, field_of(1.3F, 5)}};
  frame.neighbours[1] = {{after, field_of(-1.3F, -1)}};
  frame.notes.of<effects::remix::Layers>() = layers_between(frame, *after);
  frame.output = output;
  for (const Step& step : plan.steps) step.effect->measure(plan, frame, history);
}

}  // namespace smashpost::trial
