// Helpers for the kernel files. Highway compiles each of those once for every instruction set, and this with them.
#if defined(SMASHPOST_CPU_KERNELS_SIMD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_CPU_KERNELS_SIMD_H
#undef SMASHPOST_CPU_KERNELS_SIMD_H
#else
#define SMASHPOST_CPU_KERNELS_SIMD_H
#endif

#include <hwy/highway.h>

#include <cstring>

#include "color/transfer.h"
#include "cpu/rows.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

inline constexpr hn::CappedTag<float, 16> kFloat;
inline constexpr hn::RebindToSigned<std::remove_const_t<decltype(kFloat)>> kInt;
inline constexpr int kLanes = static_cast<int>(hn::MaxLanes(kFloat));
using Floats = decltype(hn::Zero(kFloat));
using Ints = decltype(hn::Zero(kInt));

/// One vector of pixels.
struct Pixels {
  Floats r, g, b;
};

HWY_INLINE Floats all(float value) { return hn::Set(kFloat, value); }
HWY_INLINE Ints all(int value) { return hn::Set(kInt, value); }
HWY_INLINE Floats load(const float* samples) { return hn::LoadU(kFloat, samples); }
HWY_INLINE Ints load(const int32_t* samples) { return hn::LoadU(kInt, samples); }
HWY_INLINE Floats load(const uint8_t* samples) {
  const hn::Rebind<uint8_t, std::remove_const_t<decltype(kInt)>> bytes;
  return hn::ConvertTo(kFloat, hn::PromoteTo(kInt, hn::LoadU(bytes, samples)));
}
HWY_INLINE Pixels load(const Row& row, int x) { return {load(row[0] + x), load(row[1] + x), load(row[2] + x)}; }
HWY_INLINE void store(Floats v, float* samples) { hn::StoreU(v, kFloat, samples); }
HWY_INLINE void store(Ints v, int32_t* samples) { hn::StoreU(v, kInt, samples); }
HWY_INLINE void store(const Pixels& p, const Row& row, int x) {
  store(p.r, row[0] + x);
  store(p.g, row[1] + x);
  store(p.b, row[2] + x);
}

/// NaN gives 0, so the result is always safe as a table position.
HWY_INLINE Floats limit(Floats v, float peak) { return hn::IfThenElseZero(v > all(0.0F), hn::Min(v, all(peak))); }
HWY_INLINE Pixels limit(const Pixels& p, float peak) { return {limit(p.r, peak), limit(p.g, peak), limit(p.b, peak)}; }
HWY_INLINE Floats largest(const Pixels& p) { return hn::Max(p.r, hn::Max(p.g, p.b)); }
HWY_INLINE Floats lerp(Floats a, Floats b, Floats t) { return hn::MulAdd(b - a, t, a); }

HWY_INLINE float highest(Floats v) { return hn::GetLane(hn::MaxOfLanes(kFloat, v)); }
HWY_INLINE float lowest(Floats v) { return hn::GetLane(hn::MinOfLanes(kFloat, v)); }
HWY_INLINE bool any(decltype(all(0.0F) > all(0.0F)) mask) { return !hn::AllFalse(kFloat, mask); }
/// The middles of the pixels from column `x` on.
HWY_INLINE Floats centres(int x) { return hn::Iota(kFloat, 0.5F) + all(static_cast<float>(x)); }
HWY_INLINE Pixels black() { return {all(0.0F), all(0.0F), all(0.0F)}; }
HWY_INLINE Pixels operator*(const Pixels& p, Floats k) { return {p.r * k, p.g * k, p.b * k}; }
HWY_INLINE Pixels operator+(const Pixels& a, const Pixels& b) { return {a.r + b.r, a.g + b.g, a.b + b.b}; }

/// `to[i] = table[index[i]]`, by plain loads, which the compiler must not turn back into a gather.
template <int Count>
HWY_INLINE void fetch(const float* table, const int32_t* index, float* to) {
#pragma GCC unroll 16
  for (int i = 0; i < Count; ++i) {
    uint32_t bits;
    std::memcpy(&bits, table + static_cast<uint32_t>(index[i]), sizeof(bits));
    asm("" : "+r"(bits));
    std::memcpy(to + i, &bits, sizeof(bits));
  }
}

HWY_INLINE Floats weigh(Rgb weights, float offset, const Pixels& p) {
  return hn::MulAdd(p.r, all(weights.r), hn::MulAdd(p.g, all(weights.g), hn::MulAdd(p.b, all(weights.b), all(offset))));
}
HWY_INLINE Pixels transform(const Affine& m, const Pixels& p) {
  return {weigh(m.rows[0], m.offset.r, p), weigh(m.rows[1], m.offset.g, p), weigh(m.rows[2], m.offset.b, p)};
}

/// Gives a result in 0..1 the excess of `raw` if `share` is 1, and none if it is 0. See kExcessFalloff.
HWY_INLINE Pixels with_excess(const Pixels& p, const Pixels& raw, Floats share) {
  const Pixels seen = limit(raw, 1);
  const Floats change = largest({hn::Abs(p.r - seen.r), hn::Abs(p.g - seen.g), hn::Abs(p.b - seen.b)});
  const Floats keep = hn::Max(hn::NegMulAdd(change, all(kExcessFalloff), share), all(0.0F));
  return {hn::MulAdd(raw.r - seen.r, keep, p.r), hn::MulAdd(raw.g - seen.g, keep, p.g),
          hn::MulAdd(raw.b - seen.b, keep, p.b)};
}

}  // namespace smashpost::cpu::HWY_NAMESPACE

// For the effects' kernels.
namespace smashpost::HWY_NAMESPACE {
using namespace cpu;
using namespace cpu::HWY_NAMESPACE;
}  // namespace smashpost::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
