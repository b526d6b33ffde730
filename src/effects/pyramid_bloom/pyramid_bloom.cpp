#include "effects/pyramid_bloom/pyramid_bloom.h"

#include "effects/blooms/bloom_gpu.h"
#include "effects/sampling/sampling.h"

namespace smashpost::effects::pyramid_bloom {
namespace {

/// Thirteen taps, in five overlapping boxes.
Picture downsample(const Picture& above, Size size, bool karis) {
  return drawn(size, [&](int x, int y) {
    const auto box = [&](Offset middle) {
      Rgb sum;
      float total = 0;
      for (const Offset corner : {Offset{-1, -1}, Offset{1, -1}, Offset{-1, 1}, Offset{1, 1}}) {
        const Rgb c = tap(above, centre_of(x, y) + middle + corner * 0.5F, size);
        const float weight = karis ? 1 / (1 + luma(c)) : 1;
        sum = sum + c * weight;
        total += weight;
      }
      return sum / total;
    };
    return box({0, 0}) / 2 + (box({-0.5F, -0.5F}) + box({0.5F, -0.5F}) + box({-0.5F, 0.5F}) + box({0.5F, 0.5F})) / 8;
  });
}

}  // namespace

void PyramidBloom::declare(OptionTable& table, Settings& settings) {
  table.add(group::kLight, {flag_option("bloom-karis", settings.of<PyramidBloom>().karis,
                                        "Damp single bright pixels in -bloom pyramid, so that they do not flicker.")});
}

void PyramidBloom::plan(Request& request) {
  const BloomSettings* bloom = bloom_asked(request, BloomSettings::Mode::kPyramid);
  if (bloom == nullptr) return;
  const auto& own = request.settings.of<PyramidBloom>();
  request.add(PyramidBloom{bloom->threshold.value_or(own.threshold), bloom->strength.value_or(own.strength), own.karis},
              "pyramid bloom");
}

std::vector<Size> PyramidBloom::level_sizes(Size picture) {
  std::vector sizes{shrunk(picture, 2)};
  while (std::min(sizes.back().width, sizes.back().height) >= 16) sizes.push_back(shrunk(sizes.back(), 2));
  return sizes;
}

Picture PyramidBloom::operator()(const Picture& light, const Scene& scene) const {
  const std::vector<Size> sizes = level_sizes(light.size());
  std::vector levels{downsample(without_hud(light, scene.frame), sizes[0], karis)};
  for (Rgb& pixel : levels[0].pixels) pixel = above_threshold(pixel, threshold);
  while (levels.size() < sizes.size()) levels.push_back(downsample(levels.back(), sizes[levels.size()], false));
  for (size_t i = levels.size() - 1; i-- > 0;) {
    const Picture wider = tented(levels[i + 1], sizes[i]);
    levels[i] = drawn(sizes[i], [&](int x, int y) { return levels[i].at(x, y) + wider.at(x, y); });
  }
  return with_light(light, levels[0], strength / static_cast<float>(levels.size()));
}

void PyramidBloom::draw(vulkan::Chain& chain) const {
  using namespace vulkan;
  std::vector<pl_tex> levels;
  pl_tex above = without_hud(chain);
  for (const Size size : level_sizes(chain.size())) {
    Pass pass = Pass::from("pyramid_bloom:downsample", Filtered{above}, size, karis && levels.empty());
    if (levels.empty()) pass.apply("above_threshold", threshold);
    above = levels.emplace_back(chain.draw(pass, size));
  }
  // A running mean, where a sum could overflow half floats.
  pl_tex mean = levels.back();
  for (auto level = levels.rbegin() + 1; level != levels.rend(); ++level) {
    const float share = 1 / static_cast<float>(level - levels.rbegin() + 1);
    Pass pass = Pass::from("tent", mean, size_of(*level));
    pass.add("color = " + pass.call("mix", Glsl{"color"}, pass.call("copy", kPos, *level), share).text);
    mean = chain.draw(pass, size_of(*level));
  }
  add_light(chain, mean, strength);
}

}  // namespace smashpost::effects::pyramid_bloom
