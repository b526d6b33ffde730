#include "effects/glow/glow.h"

#include "effects/blooms/bloom_gpu.h"
#include "effects/sampling/sampling.h"
#include "vulkan/resize.h"

namespace smashpost::effects::glow {

void Glow::declare(OptionTable& table, Settings& settings) {
  auto& own = settings.of<Glow>();
  table.add(
      group::kLight,
      {number_option(
           "bloom-radius", own.radius, 0, 100,
           "Set how far -bloom glow spreads. This is the Gaussian's sigma, in pixels of the reduced picture."),
       number_option("bloom-scale", own.scale, 0.01, 1,
                     "Set the size of the reduced picture that -bloom glow blurs, as a fraction of the frame's size."),
       number_option("bloom-radius-relative", own.relative_radius, 0, 1,
                     "Give the radius of -bloom glow as a fraction of the frame's height. With 0, -bloom-radius is "
                     "used instead."),
       number_option("bloom-knee", own.knee, 0, 1,
                     "Make -bloom glow fade in over this distance on each side of the threshold."),
       number_option("bloom-max", own.ceiling, 0, kMaxLight,
                     "Limit the light that one channel of a pixel may add to -bloom glow.")});
}

void Glow::plan(Request& request) {
  const BloomSettings* bloom = bloom_asked(request, BloomSettings::Mode::kGlow);
  if (bloom == nullptr) return;
  Glow glow = request.settings.of<Glow>();
  glow.threshold = bloom->threshold.value_or(glow.threshold);
  glow.strength = bloom->strength.value_or(glow.strength);
  if (glow.relative_radius > 0)
    glow.radius = std::min(std::floor(glow.relative_radius * static_cast<float>(request.size().height)), 100.0F);
  request.add(glow, "glow");
}

Rgb Glow::bright_part(Rgb light) const {
  const Rgb held = at_most(light, ceiling);
  const float over = luma(held) - threshold;
  const float soft = std::clamp(over + soft_knee(), 0.0F, 2 * soft_knee());
  return held * (std::max(over, soft * soft / (4 * soft_knee())) / std::max(luma(held), 1e-6F));
}

Size Glow::reduced(Size size) const {
  const auto side = [&](int pixels) { return std::max(static_cast<int>(static_cast<float>(pixels) * scale), 1); };
  return {side(size.width), side(size.height)};
}

Picture Glow::operator()(const Picture& light, const Scene& scene) const {
  Picture glow = without_hud(light, scene.frame);
  for (Rgb& pixel : glow.pixels) pixel = bright_part(pixel);
  glow = resized(glow, reduced(light.size()));
  const auto reach = static_cast<int>(std::ceil(3.5F * sigma()));
  for (const Size axis : {Size{1, 0}, Size{0, 1}}) {
    glow = drawn(glow.size(), [&](int x, int y) {
      Rgb sum;
      float total = 0;
      for (int i = -reach; i <= reach; ++i) {
        const float weight = std::exp(static_cast<float>(i * i) * -0.5F / (sigma() * sigma()));
        sum = sum + glow.clamped(x + i * axis.width, y + i * axis.height) * weight;
        total += weight;
      }
      return sum / total;
    });
  }
  return with_light(light, glow, strength);
}

void Glow::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  const Size size = reduced(chain.size());
  Pass bright = Pass::from("copy", without_hud(chain));
  bright.apply("glow:bright_part", threshold, soft_knee(), ceiling);
  pl_tex light = resized(chain, chain.draw(bright, chain.size()), size);
  for (const Fixed axis : {kAcross, kDown}) {
    // A software device has no fast memory for a work group to share, and takes twice as long over the compute pass.
    if (chain.gpu().is_software()) {
      light = chain.draw(Pass::from("glow:gaussian_blur", light, axis, Whole{size}, sigma()), size);
      continue;
    }
    Pass blur;
    blur.add("results[0] = " + blur.call("blur:shared_blur", kPos, light, axis, Whole{size}, sigma()).text);
    light = chain.compute(blur, size, 1, nullptr, axis.x == 1 ? Size{kGroupThreads, 1} : Size{1, kGroupThreads})[0];
  }
  add_light(chain, light, strength);
}

}  // namespace smashpost::effects::glow
