#include "lut/invert.h"

#include "color/final_pass.h"
#include "lut/stage_lut.h"

namespace smashpost {
namespace {

constexpr int kInverseSize = 40;
constexpr int kCoarseSize = 7;
constexpr float kSolved = 1e-7F;  // Squared error: 0.1 of a code.

struct Solution {
  Rgb input;
  float error = 0;
};

Solution evaluate(const Lut& stage, Rgb input, Rgb target) {
  const Rgb miss = graded_by(stage, input) - target;
  return {input, dot(miss, miss)};
}

/// Levenberg-Marquardt inside the unit cube. The damping also keeps it near its start where the LUT is flat.
Solution descend(const Lut& stage, Rgb start, Rgb target) {
  constexpr float kStep = 2e-3F;
  Solution best = evaluate(stage, start, target);
  float damping = 1e-3F;
  for (int round = 0; round < 12 && best.error > kSolved && damping < 10; ++round) {
    const Rgb here = graded_by(stage, best.input);
    std::array<Rgb, 3> slopes;
    Rgb pull;
    for (int c = 0; c < 3; ++c) {
      Rgb moved = best.input;
      const float step = moved[c] < 0.5F ? kStep : -kStep;
      moved[c] += step;
      slopes[c] = (graded_by(stage, moved) - here) / step;
      pull[c] = dot(slopes[c], target - here);
      if (pull[c] < 0 ? best.input[c] <= 0 : best.input[c] >= 1) {  // Pressed against a wall.
        slopes[c] = {};
        pull[c] = 0;
      }
    }
    Affine normal;
    for (int i = 0; i < 9; ++i)
      normal.rows[i / 3][i % 3] = dot(slopes[i / 3], slopes[i % 3]) + (i % 4 == 0 ? damping : 0);
    const Solution next = evaluate(stage, saturate(best.input + normal.inverse()(pull)), target);
    if (std::abs(next.error - best.error) < 1e-3F * best.error) break;
    if (next.error < best.error) {
      best = next;
    } else {
      damping *= 16;
    }
  }
  return best;
}

}  // namespace

Lut invert_stage_lut(const Lut& stage) {
  const Lut3d coarse = Lut3d::sampled(kCoarseSize, [&](Rgb input) { return graded_by(stage, input); });
  Lut3d inverse = Lut3d::sampled(kInverseSize, [&](Rgb position) {
    const Rgb target = position / kBrightenGain;
    // Where several inputs give the colour, this start finds the one nearest to what the default LUT would mean.
    const Solution near = descend(stage, each(target, ungrade_default), target);
    if (near.error <= kSolved) return near.input;
    int closest = -1;
    float least = near.error;
    for (int i = 0; i < std::ssize(coarse.nodes); ++i) {
      const float error = dot(coarse.nodes[i] - target, coarse.nodes[i] - target);
      if (error < least) {
        least = error;
        closest = i;
      }
    }
    return closest < 0 ? near.input : descend(stage, coarse.position_of(closest), target).input;
  });
  inverse.domain.max = grey(1 / kBrightenGain);
  return {std::nullopt, std::move(inverse)};
}

double share_lost(const Lut& stage, const Lut& inverse) {
  int visible = 0;
  int lost = 0;
  for (const Rgb& position : Lut3d::identity(13).nodes) {
    const Rgb input = position * 0.7F;  // Up to where the default LUT reaches white.
    const Rgb shown = shown_with(stage, input);
    if (max_channel(shown) > 1) continue;
    const Rgb captured = each(shown, [](float v) { return std::round(v * 255) / 255; });
    const Rgb miss = inverse.apply(graded_for(captured), Interpolation::kTrilinear) - input;
    ++visible;
    lost += dot(miss, miss) > 0.05F * 0.05F ? 1 : 0;
  }
  return visible > 0 ? static_cast<double>(lost) / visible : 1;
}

}  // namespace smashpost
