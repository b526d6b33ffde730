#include "cpu/bloom.h"

#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"

namespace smashpost::cpu {
namespace {

/// Row `y` of `picture` filtered down its columns.
void filter_down(Rows& picture, const Taps& taps, int y, float gain, bool add, const Row& to) {
  for (int k = 0; k < taps.count; ++k) {
    sample_kernels().weigh_row(picture[taps.first[y] + k], taps.weight(k, y) * gain, add || k > 0, picture.size().width,
                               to);
  }
}

void filter_across(const Row& from, const Taps& taps, const Row& to) { sample_kernels().resample(from, taps, 3, to); }

bool any_light(const Row& row, int n) {
  return std::any_of(row.begin(), row.end(), [n](const float* samples) {
    return std::any_of(samples, samples + n, [](float v) { return v > 0; });
  });
}

}  // namespace

Bloom::Bloom(const stage::GameBloom& stage, Size size)
    : stage_(stage),
      size_(size),
      quarter_(shrunk(size, 4)),
      lit_(quarter_.size().height),
      gamma_([&](Rgb sum) { return pow(saturate(sum), kGameBloomGamma) * stage.strength; }, 8),
      black_({size.width, 1}) {
  const auto both_ways = [](auto filter, Size from, Size to) {
    return Resize{Taps(filter(from.width, to.width)), Taps(filter(from.height, to.height))};
  };
  const Size quarter = quarter_.size();
  to_quarter_ = both_ways(Filter::resize, size, quarter);
  to_full_ = both_ways(
      [](int from, int to) {
        return Filter::resize(from, std::max(to / 2, 1)).then(Filter::resize(std::max(to / 2, 1), to));
      },
      quarter, size);
  Size above = quarter;
  for (Level& level : levels_) {
    const Size own = shrunk(above, 2);
    level = {both_ways(Filter::tent, above, own), both_ways(Filter::resize, own, quarter), Rows(own),
             Rows({quarter.width, own.height})};
    above = own;
  }
}

void Bloom::build(const Scene& scene, const HudRows& hud, Bands& bands) {
  sample_scene(scene, hud, bands);
  Rows* above = &quarter_;
  for (Level& level : levels_) {
    bands.for_rows(level.picture.size().height, 1, [&](int y, Scratch& scratch) {
      filter_down(*above, level.from_above.down, y, 1, false, scratch.spare[0]);
      filter_across(scratch.spare[0], level.from_above.across, level.picture[y]);
      filter_across(level.picture[y], level.to_quarter.across, level.widened[y]);
    });
    above = &level.picture;
  }
  sum_levels(bands);
}

void Bloom::sample_scene(const Scene& scene, const HudRows& hud, Bands& bands) {
  const Taps& down = to_quarter_.down;
  bands.for_rows(quarter_.size().height, 1, [&](int y, Scratch& scratch) {
    for (int k = 0; k < down.count; ++k) {
      const int row = down.first[y] + k;
      scene(row, scratch);
      if (hud[row] != nullptr) colour_kernels().blend_masked(black_[0], hud[row], size_.width, scratch.light[0]);
      sample_kernels().weigh_row(scratch.light[0], down.weight(k, y), k > 0, size_.width, scratch.result[0]);
    }
    filter_across(scratch.result[0], to_quarter_.across, quarter_[y]);
    colour_kernels().bright_part(quarter_[y], stage_.threshold, quarter_.size().width);
  });
}

void Bloom::sum_levels(Bands& bands) {
  const Size size = quarter_.size();
  bands.for_rows(size.height, 1, [&](int y, Scratch&) {
    for (size_t i = 0; i < levels_.size(); ++i) {
      filter_down(levels_[i].widened, levels_[i].to_quarter.down, y, kGameBloomWeights[i], i > 0, quarter_[y]);
    }
    lit_[y] = static_cast<uint8_t>(any_light(quarter_[y], size.width));
    if (lit_[y] != 0) colour_kernels().curve(quarter_[y], gamma_, size.width);
  });
}

bool Bloom::light_for(int y, Scratch& scratch) {
  const auto first = lit_.begin() + to_full_.down.first[y];
  if (std::count(first, first + to_full_.down.count, 1) == 0) return false;
  filter_down(quarter_, to_full_.down, y, 1, false, scratch.spare[0]);
  filter_across(scratch.spare[0], to_full_.across, scratch.light[0]);
  return true;
}

}  // namespace smashpost::cpu
