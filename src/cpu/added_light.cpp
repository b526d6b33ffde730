#include "cpu/added_light.h"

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

bool AddedLight::light_for(int y, float faintest, const Row& spare, const Row& light) {
  const auto first = peaks_.begin() + stretch_.down.first[y];
  if (*std::max_element(first, first + stretch_.down.count) <= faintest) return false;
  stretch_.filter_down(light_, y, spare, strength_);
  stretch_.filter_across(spare, light);
  return true;
}

void AddedLight::run(Input& input, int y, const Row& row) {
  const bool lit = light_for(y, 0, input.spare[0], input.spare[1]);
  sample_kernels().weigh_rows(input[y], 1, lit ? input.spare[1] : input[y], lit ? 1 : 0, false, size_.width, row);
}

}  // namespace smashpost::cpu
