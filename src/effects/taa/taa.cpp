#include "effects/taa/taa.h"

#include <numeric>

#include "color/transfer.h"
#include "effects/antialiasing/mode.h"
#include "effects/antialiasing/smaa_method.h"
#include "effects/sampling/motion_field.h"
#include "effects/taa/model.h"
#include "motion/settings.h"

namespace smashpost::effects::taa {
namespace {

float all(float value) { return value; }
float magnitude(float value) { return std::abs(value); }
float lesser(float a, float b) { return std::min(a, b); }
float larger(float a, float b) { return std::max(a, b); }
#define SMASHPOST_TAA_INLINE inline
#include "effects/taa/terms.h"

Picture warped(const Frame::Neighbour& neighbour, const Plan& plan) {
  const Affine to_rgb = plan.input.codes_to_rgb();
  const Size size = plan.input.size;
  const Picture display = drawn(size, [&](int x, int y) {
    const Rgb value = to_rgb(neighbour.frame->input.codes(x, y));
    const Rgb seen = plan.input.layout->sample() == Sample::kF32 ? each(value, usable_light) : saturate(value);
    return plan.input.linear ? srgb_encode(seen) : seen;
  });
  const Picture offsets = motion_picture(*neighbour.field, size);
  return drawn(size, [&](int x, int y) {
    const Offset at{std::clamp(static_cast<float>(x) + offsets.at(x, y).r, 0.0F, extent(size).x - 1),
                    std::clamp(static_cast<float>(y) + offsets.at(x, y).g, 0.0F, extent(size).y - 1)};
    const auto across = cubic_weights(at.x - std::floor(at.x));
    const auto down = cubic_weights(at.y - std::floor(at.y));
    Rgb sum;
    for (int i = 0; i < 16; ++i)
      sum = sum + display.clamped(static_cast<int>(at.x) + i % 4 - 1, static_cast<int>(at.y) + i / 4 - 1) *
                      (across[i % 4] * down[i / 4]);
    return sum;
  });
}

Picture trusted(const Picture& side, const Picture& own) {
  return drawn(own.size(), [&](int x, int y) {
    const auto near = [&](int c) { return [&, c](int dx, int dy) { return own.clamped(x + dx, y + dy)[c] * 255; }; };
    const Rgb colour = side.at(x, y);
    const float kept =
        trust(std::array{near(0), near(1), near(2)}, std::array{colour.r * 255, colour.g * 255, colour.b * 255});
    return own.at(x, y) + (colour - own.at(x, y)) * kept;
  });
}

/// The mean of each square of `side` cells. `cell(x, y)` is asked only for those within `size`.
template <typename Cell>
Image<Measures> pooled(Size size, int side, Cell cell) {
  return drawn(tiles_over(size, side), [&](int x, int y) {
    Measures mean{};
    for (int k = 0; k < side * side; ++k) {
      const Measures own =
          cell(std::min(x * side + k % side, size.width - 1), std::min(y * side + k / side, size.height - 1));
      for (int i = 0; i < kMeasures; ++i) mean[i] += std::abs(own[i]) / static_cast<float>(side * side);
    }
    return mean;
  });
}

std::vector<float> weights_for(const Weights& network, const Measures& block, const Measures& area,
                               const Measures& frame) {
  std::vector<float> values(block.size());
  std::transform(block.begin(), block.end(), values.begin(), level_of);
  for (const Measures& wider : {area, frame}) values.insert(values.end(), wider.begin(), wider.end());
  return network.run(values);
}

}  // namespace

void Taa::declare(OptionTable& table, Settings& settings) {
  table.add(
      group::kAntialiasing,
      {integer_option(
          "taa-lookahead", settings.of<Taa>().lookahead, 0, 4,
          "Set how many frames TAA may wait for the next new picture. Use 0 for live video, since it adds no delay.")});
}

void Taa::plan(Request& request) {
  if (request.settings.of<AaMode>() != AaMode::kTaa || request.settings.of<MotionSettings>().from_engine()) return;
  Taa own = request.settings.of<Taa>();
  const bool is_enlarged = request.plan.output.size.width > request.size().width;
  if (is_enlarged && own.weights == fitted_weights()) own.weights = gentle_weights();
  // A recording has no samples between its pixels to enlarge with, so TAA leaves that to the network.
  request.add(own, "TAA",
              {.window = {.before = 1, .after = 1, .lookahead = own.lookahead, .motion = true},
               .wants_upscaler = !request.plan.input.linear});
}

Picture Taa::operator()(const Picture& display, const Scene& scene) const {
  const Picture smoothed = smaa_method::reference(display);
  std::array sides{display, display};
  for (int side = 0; side < 2; ++side) {
    if (const Frame::Neighbour* neighbour = neighbour_of(scene.frame, side))
      sides[side] = warped(*neighbour, scene.plan);
    if (!changes_luma_alone(scene.plan)) sides[side] = trusted(sides[side], display);
  }
  const auto terms = [&](int x, int y, Rgb channel) {
    const auto around = [&](const Picture& picture) {
      return [&, from = &picture](int dx, int dy) { return dot(from->clamped(x + dx, y + dy), channel) * 255; };
    };
    return Terms<float>(around(display), around(smoothed)(0, 0), around(sides[0]), around(sides[1]));
  };
  const Rgb luma = scene.plan.input.luma_weights();
  const Image<Measures> blocks = pooled(display.size(), 2, [&](int x, int y) { return terms(x, y, luma).measures(); });
  const Surroundings wider(pooled(blocks.size(), kTile, [&](int x, int y) { return blocks.at(x, y); }));
  const auto of_blocks = drawn(blocks.size(), [&](int x, int y) {
    return weights_for(*weights, blocks.at(x, y), wider.areas.at(x / kTile, y / kTile), wider.frame);
  });
  return drawn(display.size(), [&](int x, int y) {
    Rgb result = display.at(x, y);
    for (int c = 0; c < 3; ++c) {
      const Terms<float> own = terms(x, y, changes_luma_alone(scene.plan) ? luma : Affine{}.rows[c]);
      const auto changes = own.candidates();
      const float sum = std::inner_product(changes.begin(), changes.end(), of_blocks.at(x / 2, y / 2).begin(), 0.0F);
      result[c] = std::max(result[c] + own.bounded(sum) / 255, 0.0F);
    }
    return result;
  });
}

}  // namespace smashpost::effects::taa
