#include "lut/stage_lut.h"

#include "lut/invert.h"
#include "lut/load.h"
#include "lut/packs.h"

namespace smashpost {

const SharedLut& BakedLut::shared_default() {
  static const SharedLut kDefault = std::make_shared<Lut>(default_stage_lut());
  return kDefault;
}

BakedLut BakedLut::load(const std::string& path, ImageReading reading, const Log& log) {
  if (path.empty()) return {};
  const auto lut = std::make_shared<Lut>(load_lut(path, reading, log).lut);
  const auto inverse = std::make_shared<Lut>(invert_stage_lut(*lut));
  if (const double lost = share_lost(*lut, *inverse); lost > 0.15) {
    log.warn(
        "{}: this LUT turns different colours into the same one, so {:.0f}% of colours cannot be recovered, and the "
        "nearest match is used for them",
        path, lost * 100);
  }
  return {lut, inverse, lut_label_of(path)};
}

Lut3d stage_lut_showing(const Lut& edit, const BakedLut& baked, int size) {
  return Lut3d::sampled(size, [&](Rgb input) {
    const Rgb shown = shown_with(*baked.lut, input);
    Rgb edited = edit.apply(saturate(shown), Interpolation::kTetrahedral);
    // Where the edit leaves white as it is, the light beyond white is kept. It looks the same at this node, and
    // without it the highlights between this node and the last would dim.
    for (int c = 0; c < 3; ++c) {
      if (edited[c] > 0.998F) edited[c] += std::max(shown[c] - 1, 0.0F);
    }
    return saturate(node_for(input, graded_for(edited)));
  });
}

Lut3d display_lut_showing(const Lut& stage, const BakedLut& baked, int size) {
  return Lut3d::sampled(size, [&](Rgb shown) { return saturate(shown_with(stage, baked.ungrade(graded_for(shown)))); });
}

}  // namespace smashpost
