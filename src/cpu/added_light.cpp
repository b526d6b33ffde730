#include "cpu/added_light.h"

#include <cassert>

#include "cpu/kernels/colour.h"
#include "cpu/kernels/samples.h"

namespace smashpost::cpu {

AddedLight::AddedLight(const Setup& setup, Size small, Separable stretch, float strength)
    : size_(setup.step.input), light_(small), stretch_(std::move(stretch)), strength_(strength), peaks_(small.height) {}

Row AddedLight::Scene::operator[](int y) const {
  if (hud[y] == nullptr) return input[y];
  const Row faded = input.spare[2 + y % 2];
  colour_kernels().fade_masked(input[y], hud[y], width, faded);
  return faded;
}

void AddedLight::note_row(int y) { peaks_[y] = colour_kernels().peak(light_[y], 0, light_.size().width) * strength_; }

AddedLight::Stretched::Stretched(AddedLight& light)
    : light_(light), ring_({light.size_.width, kRows}), lit_({tiles_over(light.size_, kRun).width, kRows}) {}

LightTaps AddedLight::Stretched::taps_for(int y, std::vector<uint8_t>& lit) {
  const Taps& down = light_.stretch_.down;
  const int width = light_.size_.width;
  LightTaps taps{};
  assert(down.count <= std::ssize(taps.rows));
  for (int k = 0; k < std::ssize(taps.rows); ++k) {
    const int row = down.first[y] + std::min(k, down.count - 1);
    const bool dark = light_.peaks_[row] <= kFaintest;
    uint8_t* own = lit_.row(row % kRows);
    taps.weights[k] = k < down.count && !dark ? down.weight(k, y) * light_.strength_ : 0;
    taps.rows[k] = ring_.get(row, [&](const Row& stretched) {
      if (dark) return;
      light_.stretch_.filter_across(light_.light_[row], stretched);
      for (int run = 0; run < lit_.width; ++run) {
        const float peak = colour_kernels().peak(stretched, run * kRun, std::min((run + 1) * kRun, width));
        own[run] = static_cast<uint8_t>(peak * light_.strength_ > kFaintest);
      }
    });
    for (int run = 0; run < lit_.width && taps.weights[k] > 0; ++run) lit[run] |= own[run];
  }
  return taps;
}

void AddedLight::run(Input& input, int y, const Row& row) {
  const auto first = peaks_.begin() + stretch_.down.first[y];
  const bool lit = *std::max_element(first, first + stretch_.down.count) > 0;
  if (lit) {
    stretch_.filter_down(light_, y, input.spare[0], strength_);
    stretch_.filter_across(input.spare[0], input.spare[1]);
  }
  sample_kernels().weigh_rows(input[y], 1, lit ? input.spare[1] : input[y], lit ? 1 : 0, false, size_.width, row);
}

}  // namespace smashpost::cpu
