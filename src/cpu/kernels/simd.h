// Helpers for the kernel files. Highway compiles each of those once for every instruction set, and this with them.
#if defined(SMASHPOST_CPU_KERNELS_SIMD_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_CPU_KERNELS_SIMD_H
#undef SMASHPOST_CPU_KERNELS_SIMD_H
#else
#define SMASHPOST_CPU_KERNELS_SIMD_H
#endif

#include <hwy/highway.h>

#include "color/rgb.h"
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

/// The way through a cube's cell, from its near corner to its far one, along the tetrahedron that holds a position.
struct Tetrahedron {
  Ints second;     ///< How far the second corner's index is from the near one's.
  Ints third;      ///< And the third's.
  Pixels weights;  ///< Of the three steps.
};

/// `f` is the position in the cell. Indexes step by 1 along red, and by `green` and `blue` along the others.
HWY_INLINE Tetrahedron tetrahedron_at(const Pixels& f, int green, int blue) {
  const Floats high = largest(f);
  const Floats low = hn::Min(f.r, hn::Min(f.g, f.b));
  const auto step_along = [&](Floats fraction) {
    const Ints not_red = hn::IfThenElse(hn::RebindMask(kInt, f.g == fraction), all(green), all(blue));
    return hn::IfThenElse(hn::RebindMask(kInt, f.r == fraction), all(1), not_red);
  };
  return {step_along(high), all(1 + green + blue) - step_along(low), {high, f.r + f.g + f.b - high - low, low}};
}

HWY_INLINE Floats weigh(Rgb weights, float offset, const Pixels& p) {
  return hn::MulAdd(p.r, all(weights.r), hn::MulAdd(p.g, all(weights.g), hn::MulAdd(p.b, all(weights.b), all(offset))));
}
HWY_INLINE Pixels transform(const Affine& m, const Pixels& p) {
  return {weigh(m.rows[0], m.offset.r, p), weigh(m.rows[1], m.offset.g, p), weigh(m.rows[2], m.offset.b, p)};
}

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
