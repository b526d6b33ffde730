// The sRGB curves as polynomials, for 8-bit pictures. Highway compiles this once for every instruction set.
#if defined(SMASHPOST_CPU_KERNELS_SRGB_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_CPU_KERNELS_SRGB_H
#undef SMASHPOST_CPU_KERNELS_SRGB_H
#else
#define SMASHPOST_CPU_KERNELS_SRGB_H
#endif

#include "color/final_pass.h"
#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {

/// The highest power comes first.
template <typename... Factors>
HWY_INLINE Floats polynomial(Floats x, float highest, Factors... others) {
  Floats sum = all(highest);
  ((sum = hn::MulAdd(sum, x, all(others))), ...);
  return sum;
}

/// It clips the value to 0..1 first. It is a minimax fit, and is within 0.06 of an 8-bit code.
HWY_INLINE Floats quick_decode(Floats unclipped) {
  const Floats value = hn::Clamp(unclipped, all(0.0F), all(1.0F));
  return hn::IfThenElse(value <= all(0.04045F), value * all(1 / 12.92F),
                        polynomial(value, -0.11679453F, 0.52652088F, 0.56036484F, 0.02840577F, 0.00104618F));
}

/// To 12 bits, and anything for 0.
HWY_INLINE Floats quick_root(Floats v) {
  if constexpr (HWY_ARCH_X86 != 0 && kLanes > 1) return v * hn::ApproximateReciprocalSqrt(v);
  return hn::Sqrt(v);
}

/// For light that is not negative. It clips at 1, and is within 0.09 of an 8-bit code.
HWY_INLINE Floats quick_encode(Floats light) {
  const Floats held = hn::Min(light, all(1.0F));
  return hn::IfThenElse(
      held <= all(0.0031308F), held * all(12.92F),
      polynomial(quick_root(held), 0.51735692F, -1.62384004F, 2.03179086F, -1.40284843F, 1.51797514F, -0.04011127F));
}

/// `srgb_encode(brighten(graded))` for values that are not negative. It clips at 1, and is within 0.1 of an 8-bit code.
HWY_INLINE Floats quick_brighten(Floats graded) {
  static_assert(kDecodeGamma == 2.2F);
  const Floats base = hn::Min(graded * all(kBrightenGain), all(1.0F));
  return hn::IfThenElse(base <= all(0.072721F), polynomial(base, 8.59702756F, -0.07510413F, 0.00022355F),
                        polynomial(base, -0.11762193F, 0.33370444F, -0.40460239F, 1.23541896F, -0.04713793F));
}

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
