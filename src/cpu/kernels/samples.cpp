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

/// For a vector of outputs whose inputs start within `Parts` vectors of each other, where loads and permutes cost far
/// less than a gather. 0 is any other. `Count` is the taps an output, or 0 for any number.
template <int Parts, int Count>
void resample_as(Row from, const Taps& taps, int channels, Row to) {
  const int32_t* first = taps.first.data();
  const float* weights = taps.weights.data();
  const size_t stride = taps.first.size();
  const int count = Count > 0 ? Count : taps.count;
  for (int i = 0, n = taps.outputs; i < n; i += kLanes) {
    const Ints starts = load(first + i);
    const int run = first[i];
    const Ints offsets = starts - all(run);
    const auto lanes = hn::IndicesFromVec(kFloat, hn::And(offsets, all(kLanes - 1)));
    for (int c = 3 - channels; c < 3; ++c) {
      Floats sum = all(0.0F);
      for (int k = 0; k < count; ++k) {
        const float* samples = from[c] + run + k;
        Floats inputs =
            Parts > 0 ? hn::TableLookupLanes(load(samples), lanes) : hn::GatherIndex(kFloat, samples, offsets);
        for (int part = 1; part < Parts; ++part) {
          inputs = hn::IfThenElse(hn::RebindMask(kFloat, offsets > all(part * kLanes - 1)),
                                  hn::TableLookupLanes(load(samples + part * kLanes), lanes), inputs);
        }
        sum = hn::MulAdd(inputs, load(weights + k * stride + i), sum);
      }
      store(sum, to[c] + i);
    }
  }
}

void resample(const Row& from, const Taps& taps, int channels, const Row& to) {
  using Resample = void (*)(Row, const Taps&, int, Row);
  constexpr std::array<std::array<Resample, 4>, 5> kForms{{
      {resample_as<0, 0>, resample_as<0, 0>, resample_as<0, 0>, resample_as<0, 0>},
      {resample_as<1, 0>, resample_as<1, 1>, resample_as<1, 2>, resample_as<1, 3>},
      {resample_as<2, 0>, resample_as<2, 0>, resample_as<2, 2>, resample_as<2, 3>},
      {resample_as<3, 0>, resample_as<3, 0>, resample_as<3, 0>, resample_as<3, 0>},
      {resample_as<4, 0>, resample_as<4, 0>, resample_as<4, 0>, resample_as<4, 0>},
  }};
  const int parts = taps.span(kLanes) / kLanes + 1;
  kForms[parts <= 4 ? parts : 0][taps.count <= 3 ? taps.count : 0](from, taps, channels, to);
}

void weigh_row(const Row& from, float weight, bool add, int n, const Row& to) {
  for (int c = 0; c < 3; ++c) {
    const float* source = from[c];
    float* target = to[c];
    for (int i = 0; i < n; i += kLanes)
      store(hn::MulAdd(load(source + i), all(weight), add ? load(target + i) : all(0.0F)), target + i);
  }
}

void weigh_rows(const Row& a, float a_weight, const Row& b, float b_weight, bool add, int n, const Row& to) {
  for (int c = 0; c < 3; ++c) {
    const float* first = a[c];
    const float* second = b[c];
    float* target = to[c];
    for (int i = 0; i < n; i += kLanes) {
      const Floats sum = hn::MulAdd(load(first + i), all(a_weight), load(second + i) * all(b_weight));
      store(add ? sum + load(target + i) : sum, target + i);
    }
  }
}

void hold_between(const Row& a, const Row& b, int n, const Row& row) {
  for (int c = 0; c < 3; ++c) {
    for (int i = 0; i < n; i += kLanes) {
      const Floats first = load(a[c] + i);
      const Floats second = load(b[c] + i);
      store(hn::Clamp(load(row[c] + i), hn::Min(first, second), hn::Max(first, second)), row[c] + i);
    }
  }
}

template <size_t Step>
void spread_bytes(const uint8_t* HWY_RESTRICT from, bool twice, size_t n, uint8_t* HWY_RESTRICT to) {
  if (twice) {
    for (size_t i = 0; i < n; ++i) to[2 * i] = to[2 * i + 1] = from[i * Step];
  } else {
    for (size_t i = 0; i < n; ++i) to[i] = from[i * Step];
  }
}

void read_bytes(const FrameView& frame, int y, Affine to_rgb, bool clip, const Row& spare, const Row& row) {
  const Layout& layout = *frame.format.layout;
  std::array<uint8_t*, 3> bytes{};
  for (int c = 0; c < 3; ++c) {
    bytes[c] = reinterpret_cast<uint8_t*>(spare[c]);
    std::array{spread_bytes<1>, spread_bytes<2>, spread_bytes<3>, spread_bytes<4>}[layout.component[c].step - 1](
        frame.row(c, c > 0 ? y >> layout.chroma_y : y), c > 0 && layout.chroma_x > 0,
        frame.format.component_size(c).width, bytes[c]);
  }
  const Row to = row;
  // The row two below is prefetched on the way, which covers the whole of it when the frame is planar.
  const int below = std::min(y + 2, frame.format.size.height - 1);
  const std::array later{frame.row(0, below), frame.row(1, below >> layout.chroma_y),
                         frame.row(2, below >> layout.chroma_y)};
  const int shift = layout.chroma_x;
  for (int x = 0, n = frame.format.size.width; x < n; x += kLanes) {
    if (x % 64 == 0) {
      hwy::Prefetch(later[0] + x);
      hwy::Prefetch(later[1] + (x >> shift));
      hwy::Prefetch(later[2] + (x >> shift));
    }
    const Pixels p = transform(to_rgb, {load(bytes[0] + x), load(bytes[1] + x), load(bytes[2] + x)});
    store(clip ? limit(p, 1) : p, to, x);
  }
}

void scale_bytes(const uint8_t* HWY_RESTRICT from, float gain, float offset, int n, float* HWY_RESTRICT to) {
  for (int i = 0; i < n; ++i) to[i] = static_cast<float>(from[i]) * gain + offset;
}

void add_to_bytes(const float* HWY_RESTRICT from, float gain, int n, uint8_t* HWY_RESTRICT to) {
  for (int i = 0; i < n; ++i) to[i] = std::clamp(static_cast<int>(from[i] * gain + 256.5F) - 256 + to[i], 0, 255);
}

void halve_bytes(const uint8_t* upper, const uint8_t* lower, int width, uint8_t* HWY_RESTRICT to) {
  for (int i = 0; i < width / 2; ++i)
    to[i] = (upper[2 * i] + upper[2 * i + 1] + lower[2 * i] + lower[2 * i + 1] + 2) / 4;
  if (width % 2 == 1) to[width / 2] = (upper[width - 1] + lower[width - 1] + 1) / 2;
}

/// `Step` is the samples from one pixel to the next, or 0 where that is `step`.
template <typename T, int Step>
void blend_samples(const uint8_t* HWY_RESTRICT kept, const uint8_t* HWY_RESTRICT mask, size_t step, int unit, size_t n,
                   uint8_t* HWY_RESTRICT to) {
  const size_t bytes = sizeof(T) * (Step > 0 ? Step : step);
  for (size_t i = 0; i < n; ++i) {
    if (Step == 0 && mask[i] == 0) continue;
    T own;
    T result;
    std::memcpy(&own, kept + i * bytes, sizeof(T));
    std::memcpy(&result, to + i * bytes, sizeof(T));
    if constexpr (std::is_floating_point_v<T>) {
      result = mask[i] == 255 ? own : result + (own - result) * static_cast<float>(mask[i]) / 255;
    } else if constexpr (sizeof(T) == 1) {
      result = static_cast<uint16_t>(own * mask[i] + result * (255 - mask[i]) + 127) / 255;
    } else {
      result = (((own >> unit) * mask[i] + (result >> unit) * (255U - mask[i]) + 127) / 255) << unit;
    }
    std::memcpy(to + i * bytes, &result, sizeof(T));
  }
}

void blend_masked(const uint8_t* kept, const uint8_t* mask, const Layout& layout, int index, int n, uint8_t* to) {
  constexpr std::array kPlanar{blend_samples<uint8_t, 1>, blend_samples<uint16_t, 1>, blend_samples<float, 0>};
  constexpr std::array kPacked{blend_samples<uint8_t, 0>, blend_samples<uint16_t, 0>, blend_samples<float, 0>};
  const int step = layout.component[index].step;
  (step == 1 ? kPlanar : kPacked)[static_cast<int>(layout.sample())](kept, mask, step, layout.shift, n, to);
}

}  // namespace

const SampleKernels* sample_set() {
  static constexpr SampleKernels kSet{unpack,       pack,       halve,       resample,     weigh_row,   weigh_rows,
                                      hold_between, read_bytes, scale_bytes, add_to_bytes, halve_bytes, blend_masked};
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
