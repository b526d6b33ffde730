// The sRGB curves as polynomials, for 8-bit pictures. Highway compiles this once for every instruction set.
#if defined(SMASHPOST_CPU_KERNELS_SRGB_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_CPU_KERNELS_SRGB_H
#undef SMASHPOST_CPU_KERNELS_SRGB_H
#else
#define SMASHPOST_CPU_KERNELS_SRGB_H
#endif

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

/// For values from 0 to 1. It is a minimax fit, and is within 0.06 of an 8-bit code.
HWY_INLINE Floats quick_decode(Floats value) {
  return hn::IfThenElse(value <= all(0.04045F), value * all(1 / 12.92F),
                        polynomial(value, -0.11679453F, 0.52652088F, 0.56036484F, 0.02840577F, 0.00104618F));
}

/// It clips the light to 0..1 first, and is within 0.09 of an 8-bit code.
HWY_INLINE Floats quick_encode(Floats light) {
  const Floats held = limit(light, 1);
  return hn::IfThenElse(
      held <= all(0.0031308F), held * all(12.92F),
      polynomial(hn::Sqrt(held), 0.51735692F, -1.62384004F, 2.03179086F, -1.40284843F, 1.51797514F, -0.04011127F));
}

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
