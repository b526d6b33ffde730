#include "cpu/kernels/samples.h"

#include <cstring>
#include <string_view>

#include "color/transfer.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/samples.cpp"
#include <hwy/cache_control.h>
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

// Frame rows have no padding, so the loops that touch them are plain, and the compiler vectorises each for its target.

template <typename T, size_t Step>
void unpack_as(const uint8_t* HWY_RESTRICT from, int shift, size_t n, float* HWY_RESTRICT to) {
  for (size_t i = 0; i < n; ++i) {
    T sample;
    std::memcpy(&sample, from + i * Step * sizeof(T), sizeof(T));
    if constexpr (std::is_floating_point_v<T>) {
      to[i] = sample;
    } else {
      to[i] = static_cast<float>(sample >> shift);
    }
  }
}

template <typename T>
void unpack_steps(const uint8_t* from, int step, int shift, int n, float* to) {
  std::array{unpack_as<T, 1>, unpack_as<T, 2>, unpack_as<T, 3>, unpack_as<T, 4>}[step - 1](from, shift, n, to);
}

void unpack(const uint8_t* from, const Layout& layout, int index, int n, float* to) {
  const int step = layout.component[index].step;
  if (layout.sample() == Sample::kU8) return unpack_steps<uint8_t>(from, step, 0, n, to);
  if (layout.sample() == Sample::kU16) return unpack_steps<uint16_t>(from, step, layout.shift, n, to);
  const auto usable = [](Floats v) { return hn::IfThenElseZero(v < all(HUGE_VALF), limit(v, kMaxLight)); };
  const auto* samples = reinterpret_cast<const float*>(from);
  int done = 0;
  for (; done + kLanes <= n; done += kLanes) {
    hwy::Prefetch(samples + done + n);  // The next row, as a rule. Float frames are too large to stay in any cache.
    store(usable(load(samples + done)), to + done);
  }
  std::memcpy(to + done, samples + done, sizeof(float) * (n - done));
  store(usable(load(to + done)), to + done);
}

template <typename T, size_t Step>
void narrow(const int32_t* HWY_RESTRICT codes, int shift, size_t n, uint8_t* HWY_RESTRICT to) {
  for (size_t i = 0; i < n; ++i) {
    const auto sample = static_cast<T>(codes[i] << shift);
    std::memcpy(to + i * Step * sizeof(T), &sample, sizeof(T));
  }
}

template <typename T>
void pack_as(const float* from, const float* rounding, const Layout& layout, int step, int n, uint8_t* to) {
  constexpr int kRun = 256;
  const auto write = std::array{narrow<T, 1>, narrow<T, 2>, narrow<T, 3>, narrow<T, 4>}[step - 1];
  const float peak = layout.peak();
  std::array<int32_t, kRun> codes;
  for (int start = 0; start < n; start += kRun) {
    const int count = std::min(kRun, n - start);
    for (int i = 0; i < count; i += kLanes) {
      store(hn::ConvertTo(kInt, limit(load(from + start + i) + load(rounding + start + i), peak)), &codes[i]);
    }
    write(codes.data(), layout.shift, count, to + sizeof(T) * step * start);
  }
}

void pack(const float* from, const float* rounding, const Layout& layout, int index, int n, uint8_t* to) {
  const int step = layout.component[index].step;
  if (layout.sample() == Sample::kU8) return pack_as<uint8_t>(from, rounding, layout, step, n, to);
  if (layout.sample() == Sample::kU16) return pack_as<uint16_t>(from, rounding, layout, step, n, to);
  std::memcpy(to, from, sizeof(float) * n);
}

void halve(const float* HWY_RESTRICT upper, const float* HWY_RESTRICT lower, int n, float* HWY_RESTRICT to) {
  for (ptrdiff_t i = 0; i < n; ++i) to[i] = (upper[2 * i] + upper[2 * i + 1] + lower[2 * i] + lower[2 * i + 1]) * 0.25F;
}

/// `Count` is the taps an output, or 0 for any number. Only an enlargement has a fixed count.
template <int Count>
void resample_as(Row from, const Taps& taps, int channels, Row to) {
  const int32_t* first = taps.first.data();
  const float* weights = taps.weights.data();
  const size_t stride = taps.first.size();
  const int count = Count > 0 ? Count : taps.count;
  for (int i = 0, n = taps.outputs; i < n; i += kLanes) {
    const Ints starts = load(first + i);
    const int run = first[i];
    for (int c = 3 - channels; c < 3; ++c) {
      Floats sum = all(0.0F);
      for (int k = 0; k < count; ++k) {
        // An enlargement reads one short run of inputs, and a load and a permute cost far less than a gather.
        const Floats inputs =
            Count > 0 ? hn::TableLookupLanes(load(from[c] + run + k), hn::IndicesFromVec(kFloat, starts - all(run)))
                      : hn::GatherIndex(kFloat, from[c] + k, starts);
        sum = hn::MulAdd(inputs, load(weights + k * stride + i), sum);
      }
      store(sum, to[c] + i);
    }
  }
}

void resample(const Row& from, const Taps& taps, int channels, const Row& to) {
  const int fixed = taps.enlarges && taps.count <= 3 ? taps.count : 0;
  std::array{resample_as<0>, resample_as<1>, resample_as<2>, resample_as<3>}[fixed](from, taps, channels, to);
}

void weigh_row(const Row& from, float weight, bool add, int n, const Row& to) {
  for (int c = 0; c < 3; ++c) {
    const float* source = from[c];
    float* target = to[c];
    for (int i = 0; i < n; i += kLanes)
      store(hn::MulAdd(load(source + i), all(weight), add ? load(target + i) : all(0.0F)), target + i);
  }
}

}  // namespace

const SampleKernels* sample_set() {
  static constexpr SampleKernels kSet{unpack, pack, halve, resample, weigh_row};
  return &kSet;
}
const char* target_name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::cpu {

HWY_EXPORT(sample_set);
HWY_EXPORT(target_name);

const SampleKernels& sample_kernels() { return *HWY_DYNAMIC_DISPATCH(sample_set)(); }

const char* instruction_set() {
  const char* name = HWY_DYNAMIC_DISPATCH(target_name)();
  return std::string_view(name).starts_with("AVX3") ? "AVX-512" : name;
}

}  // namespace smashpost::cpu
#endif
