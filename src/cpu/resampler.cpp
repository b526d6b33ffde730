#include "cpu/resampler.h"

#include "cpu/kernels/samples.h"

namespace smashpost::cpu {

void Separable::weigh_rows(const Row& a, float a_weight, const Row& b, float b_weight, bool add, const Row& to) const {
  sample_kernels().weigh_rows(a, a_weight, b, b_weight, add, width, to);
}

void Separable::filter_across(const Row& from, const Row& to) const { sample_kernels().resample(from, across, 3, to); }

Resampler::Resampler(Size from, Size to)
    : from_(from),
      to_(to),
      filter_([](int in, int out) { return out > in ? Filter::lanczos(in, out) : Filter::area(in, out); }, from, to),
      before_([](int in, int out) { return Filter::nearby(in, out, 0); }, from, to),
      after_([](int in, int out) { return Filter::nearby(in, out, 1); }, from, to) {}

void Resampler::run(Input& input, int y, const Row& row) {
  const auto hold_between = sample_kernels().hold_between;
  const Row column = input.spare[0];
  filter_.filter_down(input, y, column);
  if (to_.height > from_.height)
    hold_between(input[before_.down.first[y]], input[after_.down.first[y]], from_.width, column);
  filter_.filter_across(column, row);
  if (to_.width <= from_.width) return;
  before_.filter_across(column, input.spare[1]);
  after_.filter_across(column, input.spare[2]);
  hold_between(input.spare[1], input.spare[2], to_.width, row);
}

}  // namespace smashpost::cpu
