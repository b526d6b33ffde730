#include "effects/motion_blur/motion_blur.h"

#include "effects/sampling/motion_field.h"
#include "motion/settings.h"
#include "motion/steady.h"
#include "vulkan/chain.h"

namespace smashpost::effects::motion_blur {
namespace {

Offset streak_of(Rgb pixel) { return {pixel.r, pixel.g}; }

/// Each pixel's streak, and in blue the HUD's share of it.
Picture streaks_of(const MotionBlur& blur, Size size, const Scene& scene) {
  const Picture motion = motion_picture(*blur.field_of(scene.frame), size);
  const HudRows hud(scene.frame.hud, size);
  const Offset whole = extent(size);
  return drawn(size, [&](int x, int y) {
    const Offset moved = streak_of(motion.at(x, y)) / extent(scene.plan.input.size);
    const float speed = length(moved);
    const float counted = std::clamp(std::min(speed, 2 * (speed - blur.min_distance)), 0.0F, blur.max_distance);
    const Offset streak = moved * whole * (-counted / std::max(speed, 1e-9F) * blur.open_for(scene.frame)) +
                          (centre_of(x, y) - whole * 0.5F) * blur.radial;
    const float free = 1 - hud.share(x, y);
    return Rgb{std::clamp(streak.x, -whole.x, whole.x) * free, std::clamp(streak.y, -whole.y, whole.y) * free,
               1 - free};
  });
}

}  // namespace

void MotionBlur::declare(OptionTable& table, Settings& settings) {
  auto& own = settings.of<MotionBlur>();
  table.add(
      group::kMotionBlur,
      {flag_option("motion-blur", own.enabled,
                   "Blur the picture along the estimated motion, or along the vectors from -motion."),
       number_option("motion-blur-framerate", own.framerate, 1, 100000,
                     "Set the length of the blur, as if the shutter were open for 1 / X seconds."),
       integer_option("motion-blur-samples", own.samples, 1, 256,
                      "Set how many samples are taken along each streak of blur."),
       number_option("motion-blur-randomness", own.randomness, 0, 1,
                     "Scatter the samples by this amount, which replaces ghost images with noise."),
       number_option("motion-blur-min", own.min_distance, 0, 10,
                     "Do not blur anything that moves less than this fraction of the picture in one frame."),
       number_option("motion-blur-max", own.max_distance, 0, 10,
                     "Stop the blur from growing once the motion in one frame passes this fraction of the picture."),
       number_option("motion-blur-radial", own.radial, -1, 1,
                     "Add a zoom blur. Each streak's length is this fraction of its distance from the centre.")});
}

void MotionBlur::plan(Request& request) {
  MotionBlur own = request.settings.of<MotionBlur>();
  own.follows_flow = request.settings.of<MotionSettings>().vectors.empty();
  if (own.enabled) request.add(own, "motion blur", {.window = {.motion = true}});
}

Motion::Field MotionBlur::field_of(const Frame& frame) const {
  return follows_flow ? motion::steadied(*frame.motion) : frame.motion->field;
}

Image<Offset> MotionBlur::spread(const Image<Offset>& longest) {
  return drawn(longest.size(), [&](int column, int row) {
    Offset best;
    for (int dy = -kSpread; dy <= kSpread; ++dy) {
      for (int dx = -kSpread; dx <= kSpread; ++dx) {
        const Offset streak = longest.clamped(column + dx, row + dy);
        const auto reaches = [](float along, int tiles) {
          return std::abs(along) / 2 >= static_cast<float>((std::abs(tiles) - 1) * kTile);
        };
        if (reaches(streak.x, dx) && reaches(streak.y, dy) && dot(streak, streak) > dot(best, best)) best = streak;
      }
    }
    return best;
  });
}

Picture MotionBlur::operator()(const Picture& light, const Scene& scene) const {
  const Size size = light.size();
  const Picture streaks = streaks_of(*this, size, scene);
  Image<Offset> tiles(tiles_over(size, kTile));
  for (int i = 0; i < size.width * size.height; ++i) {
    Offset& best = tiles.at(i % size.width / kTile, i / size.width / kTile);
    if (length(streak_of(streaks.pixels[i])) > length(best)) best = streak_of(streaks.pixels[i]);
  }
  tiles = spread(tiles);
  return drawn(size, [&](int x, int y) {
    const Offset own = streak_of(streaks.at(x, y));
    const Offset nearby = tiles.at(x / kTile, y / kTile);
    Offset path = follows_flow || length(own) > length(nearby) / 2 ? own : nearby;
    if (length(path) <= 0.5F) return light.at(x, y);
    path = path * saturate(2 * length(path) - 1);  // The blur eases in, so that its start draws no line.
    const float shift = (unit_fraction(pcg3d(x, y, scene.frame.seed)[0]) - 0.5F) * randomness;
    Rgb sum;
    for (int i = 0; i < samples; ++i) {
      const Offset offset = path * ((static_cast<float>(i) + 0.5F + shift) / static_cast<float>(samples) - 0.5F);
      const Rgb other = tap(streaks, centre_of(x, y) + offset, size);
      // A tap counts if it passes over this pixel, or this pixel moves off it.
      const float passes = saturate(std::max(length(own), length(streak_of(other))) / 2 - length(offset) + 1);
      sum = sum + mix(light.at(x, y), tap(light, centre_of(x, y) + offset, size), other.b > 0 ? 0 : passes);
    }
    return sum / static_cast<float>(samples);
  });
}

void MotionBlur::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  const Size size = chain.size();
  pl_tex picture = chain.texture();
  Pass pass;
  const Glsl motion = chain.motion(pass, *field_of(chain.frame()));
  const Glsl hud = chain.hud(pass);
  pass.add("color = " + pass.call("motion_blur:streak_at", kPos, motion, chain.plan().input.size, size,
                                  open_for(chain.frame()), std::array{min_distance, max_distance}, radial, hud)
                            .text);
  pl_tex streaks = chain.draw(pass, size, "rgba16hf");
  const Size grid = tiles_over(size, kTile);
  pl_tex tiles = chain.draw(Pass::from("motion_blur:longest", streaks, Whole{size}, kTile, 0, kTile - 1, 0.0F), grid);
  tiles = chain.draw(Pass::from("motion_blur:longest", tiles, Whole{grid}, 1, -kSpread, kSpread, float{kTile}), grid);
  chain.start(Pass::from("motion_blur:blur_along", Filtered{picture}, Filtered{streaks}, tiles, size, float{kTile},
                         Count{samples}, randomness, chain.frame_seed(), follows_flow),
              size);
}

}  // namespace smashpost::effects::motion_blur
