#include "effects/fxaa/fxaa.h"

#include "effects/antialiasing/mode.h"
#include "effects/sampling/sampling.h"
#include "vulkan/chain.h"

namespace smashpost::effects::fxaa {

Blend Fxaa::blend_at(const Image<uint8_t>& codes, int x, int y) const {
  const auto luma = [&](int dx, int dy) -> int { return codes.clamped(x + dx, y + dy); };
  const int m = luma(0, 0);
  const auto [n, s, w, e] = std::array{luma(0, -1), luma(0, 1), luma(-1, 0), luma(1, 0)};
  const auto [darkest, brightest] = std::minmax({m, n, s, w, e});
  const int contrast = brightest - darkest;
  if (contrast < std::max(least_contrast(), brightest >> Fxaa::kContrastShift)) return {x};

  const auto [nw, ne, sw, se] = std::array{luma(-1, -1), luma(1, -1), luma(-1, 1), luma(1, 1)};
  const bool level = std::abs(nw + sw - 2 * w) + 2 * std::abs(n + s - 2 * m) + std::abs(ne + se - 2 * e) >=
                     std::abs(nw + ne - 2 * n) + 2 * std::abs(w + e - 2 * m) + std::abs(sw + se - 2 * s);
  const auto beside = [&](int along, int across) { return level ? luma(along, across) : luma(across, along); };
  const int side = std::abs(beside(0, -1) - m) >= std::abs(beside(0, 1) - m) ? -1 : 1;
  const int other = beside(0, side);

  // Walk each way along the edge until the sum of its two sides changes.
  const auto change_at = [&](int along) { return beside(along, 0) + beside(along, side) - m - other; };
  const auto ends = [&](int along) { return 2 * std::abs(change_at(along)) >= std::abs(other - m); };
  const auto walk = [&](int way) {
    return *std::find_if(Fxaa::kSteps.begin(), Fxaa::kSteps.end() - 1, [&](int step) { return ends(way * step); });
  };
  const int back = walk(-1);
  const int ahead = walk(1);
  // The nearer end of the stair step says how far the true edge cuts into this pixel.
  const int nearer = back < ahead ? -back : ahead;
  const bool cuts = ends(nearer) && (change_at(nearer) < 0) != (m < other);
  const float cut =
      cuts ? 0.5F - (static_cast<float>(std::abs(nearer)) - 0.5F) / static_cast<float>(back + ahead - 1) : 0;

  // Detail thinner than a pixel has no ends to find; it shows as a pixel unlike all its neighbours.
  const int apart = std::abs(2 * (n + s + w + e) + nw + ne + sw + se - 12 * m);
  const float unlike = smoothstep(0, static_cast<float>(12 * contrast), static_cast<float>(apart));
  const float share = std::max(cut, unlike * unlike * subpixel);
  return {x, level, side < 0 ? share : 0, side > 0 ? share : 0};
}

void Fxaa::declare(OptionTable& table, Settings& settings) {
  table.add(group::kAntialiasing, {number_option("fxaa-subpixel", settings.of<Fxaa>().subpixel, 0, 1,
                                                 "Set how much FXAA softens detail that is thinner than a pixel."),
                                   number_option("fxaa-threshold", settings.of<Fxaa>().threshold, 0, 1,
                                                 "Set the lowest contrast that FXAA treats as an edge.")});
}

void Fxaa::plan(Request& request) {
  if (request.settings.of<AaMode>() == AaMode::kFxaa) request.add(request.settings.of<Fxaa>(), "FXAA");
}

Picture Fxaa::operator()(const Picture& display, const Scene& /*scene*/) const {
  const Image<uint8_t> codes = drawn(display.size(), [&](int x, int y) { return to_byte(luma(display.at(x, y))); });
  return drawn(display.size(), [&](int x, int y) { return blended(display, blend_at(codes, x, y), y); });
}

void Fxaa::draw(vulkan::Chain& chain) const {
  chain.pass().add("color.a = to_byte(vec3(luma(color.rgb))).r");
  chain.start(vulkan::Pass::from("fxaa:fxaa", chain.texture(), vulkan::Whole{chain.size()}, subpixel,
                                 vulkan::Count{least_contrast()}, kContrastShift),
              chain.size());
}

}  // namespace smashpost::effects::fxaa
