// One layer of a PointNetwork, for a kernel to inline. Highway compiles this once for every instruction set.
#if defined(SMASHPOST_NET_POINT_LAYER_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_NET_POINT_LAYER_H
#undef SMASHPOST_NET_POINT_LAYER_H
#else
#define SMASHPOST_NET_POINT_LAYER_H
#endif

#include <hwy/highway.h>

#include <algorithm>
#include <array>

HWY_BEFORE_NAMESPACE();
namespace smashpost::net::HWY_NAMESPACE {

/// Sets `outputs = inputs * weights + biases` at two vectors of places, so that each weight is loaded once for both.
/// With a `bias_pitch`, each output has a row of biases, with one for each place.
template <int Inputs, int Outputs, bool Clamps, typename Tag>
HWY_INLINE void run_layer(Tag tag, const float* inputs, const float* weights, const float* biases, ptrdiff_t bias_pitch,
                          float* outputs) {
  namespace hn = hwy::HWY_NAMESPACE;
  constexpr int kGroup = 4;  // This many outputs fit in the registers at once.
  constexpr auto kWidth = static_cast<int>(hn::MaxLanes(Tag()));
  for (int first = 0; first < Outputs; first += kGroup) {
    std::array<std::array<decltype(hn::Zero(tag)), 2>, kGroup> sums;
    for (int o = 0; o < kGroup; ++o) {
      const float* bias = biases + (first + o) * std::max<ptrdiff_t>(bias_pitch, 1);
      for (int half = 0; half < 2; ++half)
        sums[o][half] = bias_pitch == 0 ? hn::Set(tag, *bias) : hn::LoadU(tag, bias + half * kWidth);
    }
    for (int i = 0; i < Inputs; ++i) {
      const std::array values{hn::LoadU(tag, inputs + 2 * i * kWidth), hn::LoadU(tag, inputs + (2 * i + 1) * kWidth)};
      for (int o = 0; o < kGroup; ++o) {
        const auto weight = hn::Set(tag, weights[i * Outputs + first + o]);
        for (int half = 0; half < 2; ++half) sums[o][half] = hn::MulAdd(values[half], weight, sums[o][half]);
      }
    }
    for (int o = 0; o < kGroup; ++o) {
      for (int half = 0; half < 2; ++half)
        hn::StoreU(Clamps ? hn::Max(sums[o][half], hn::Zero(tag)) : sums[o][half], tag,
                   outputs + (2 * (first + o) + half) * kWidth);
    }
  }
}

}  // namespace smashpost::net::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
