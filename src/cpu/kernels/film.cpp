#include "cpu/kernels/film.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "cpu/kernels/film.cpp"
#include <hwy/foreach_target.h>

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::cpu::HWY_NAMESPACE {
namespace {

constexpr hn::RebindToUnsigned<std::remove_const_t<decltype(kFloat)>> kWord;
using Words = decltype(hn::Zero(kWord));

void vignette(const Row& row, const VignetteSettings& settings, Size size, int y) {
  const float corner = std::min(settings.size[0], settings.size[1]) * settings.roundness;
  const auto beyond = [&](Floats pixel, int pixels, float clear) {
    const Floats from_centre = hn::Abs((pixel + all(0.5F)) * all(1 / static_cast<float>(pixels)) - all(0.5F));
    return hn::Max(from_centre + all(corner - clear), all(0.0F));
  };
  const Floats down = beyond(all(static_cast<float>(y)), size.height, settings.size[1]);
  const Floats slope = all(1 / std::max(settings.feather, 1e-6F));
  const Floats strength = all(settings.strength);
  for (int x = 0; x < size.width; x += kLanes) {
    const Floats across = beyond(hn::Iota(kFloat, static_cast<float>(x)), size.width, settings.size[0]);
    const Floats t = limit((hn::Sqrt(across * across + down * down) - all(corner)) * slope, 1);
    const Floats gain = all(1.0F) - strength * t * t * (all(3.0F) - t - t);
    const Pixels p = load(row, x);
    store({p.r * gain, p.g * gain, p.b * gain}, row, x);
  }
}

/// random3() of shaders/common.glsl.
HWY_INLINE Pixels random3(int x, int y, uint32_t seed) {
  const auto scramble = [](Words v) { return v * hn::Set(kWord, 1664525U) + hn::Set(kWord, 1013904223U); };
  const auto fold = [](Words v) { return hn::Xor(v, hn::ShiftRight<16>(v)); };
  const auto fraction = [](Words v) {
    return hn::ConvertTo(kFloat, hn::BitCast(kInt, hn::ShiftRight<8>(v))) * all(0x1p-24F);
  };
  Words a = scramble(hn::Iota(kWord, x));
  Words b = scramble(hn::Set(kWord, y));
  Words c = scramble(hn::Set(kWord, seed));
  for (int round = 0; round < 2; ++round) {
    a = a + b * c;
    b = b + c * a;
    c = fold(c + a * b);
    a = fold(a);
    b = fold(b);
  }
  return {fraction(a), fraction(b), fraction(c)};
}

void grain(const Row& row, const GrainSettings& settings, int n, int y, int64_t frame) {
  const uint32_t stream = static_cast<uint32_t>(settings.seed) * 2654435761U + static_cast<uint32_t>(frame) * 2;
  const Floats strength = all(settings.strength / 2);
  const bool coloured = settings.coloured;
  for (int x = 0; x < n; x += kLanes) {
    const Pixels p = load(row, x);
    const Pixels up = random3(x, y, stream);
    const Pixels down = random3(x, y, stream + 1);
    const Floats level = limit(weigh(kLumaWeights, 0, p), 1);
    const Floats amount = strength * hn::Sqrt(level * (all(1.0F) - level));
    const auto add = [&](Floats sample, Floats own) {
      return hn::Max(hn::MulAdd(coloured ? own : up.r - down.r, amount, sample), all(0.0F));
    };
    store({add(p.r, up.r - down.r), add(p.g, up.g - down.g), add(p.b, up.b - down.b)}, row, x);
  }
}

}  // namespace

const FilmKernels* film_set() {
  static constexpr FilmKernels kSet{vignette, grain};
  return &kSet;
}

}  // namespace smashpost::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace smashpost::cpu {

HWY_EXPORT(film_set);
const FilmKernels& film_kernels() { return *HWY_DYNAMIC_DISPATCH(film_set)(); }

}  // namespace smashpost::cpu
#endif
