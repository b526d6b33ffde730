// Bilinear taps in vectors. Highway compiles this once for every instruction set.
#if defined(SMASHPOST_EFFECTS_SAMPLING_SAMPLER_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_EFFECTS_SAMPLING_SAMPLER_H
#undef SMASHPOST_EFFECTS_SAMPLING_SAMPLER_H
#else
#define SMASHPOST_EFFECTS_SAMPLING_SAMPLER_H
#endif

#include "cpu/kernels/simd.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::HWY_NAMESPACE {

/// One tap for each lane, in any planes of one size whose rows repeat their ends.
///
/// Neighbouring pixels mostly move together. Their taps then lie in three short runs of three rows, and nine plain
/// loads cost far less than four gathers.
class Sampler {
 public:
  /// `x` and `y` are in pixels from the top left corner. `pitch` is as in Rows.
  HWY_INLINE Sampler(Floats x, Floats y, Size size, int pitch) {
    x = limit(x - all(0.5F), static_cast<float>(size.width - 1));
    y = limit(y - all(0.5F), static_cast<float>(size.height - 1));
    const auto middle = [](Floats v) { return hn::Round((v + hn::Reverse(kFloat, v)) * all(0.5F)); };
    const Floats shift = x - hn::Iota(kFloat, 0);
    const float column = hn::GetLane(middle(shift));
    const float row = hn::GetLane(middle(y));
    across_ = shift - all(column);
    down_ = y - all(row);
    together_ = !any(hn::Max(hn::Abs(across_), hn::Abs(down_)) >= all(1.0F));
    if (together_) {
      const auto line = static_cast<int>(row);
      start_ = static_cast<ptrdiff_t>(line) * pitch + static_cast<int>(column);
      up_ = line > 0 ? -pitch : 0;
      below_ = line + 1 < size.height ? pitch : 0;
      return;
    }
    const Ints left = hn::ConvertTo(kInt, x);
    const Ints top = hn::ConvertTo(kInt, y);
    across_ = x - hn::ConvertTo(kFloat, left);
    down_ = y - hn::ConvertTo(kFloat, top);
    upper_ = top * all(pitch) + left;
    lower_ = upper_ + hn::IfThenElseZero(top < all(size.height - 1), all(pitch));
  }

  /// `plane` is the first sample of row 0.
  HWY_INLINE Floats operator()(const float* plane) const {
    if (!together_) {
      const auto in_row = [&](Ints index) {
        return lerp(hn::GatherIndex(kFloat, plane, index), hn::GatherIndex(kFloat, plane + 1, index), across_);
      };
      return lerp(in_row(upper_), in_row(lower_), down_);
    }
    const auto tent = [](Floats before, Floats own, Floats after, Floats offset) {
      return lerp(own, hn::IfNegativeThenElse(offset, before, after), hn::Abs(offset));
    };
    const auto in_row = [&](const float* at) { return tent(load(at - 1), load(at), load(at + 1), across_); };
    const float* own = plane + start_;
    return tent(in_row(own + up_), in_row(own), in_row(own + below_), down_);
  }

  HWY_INLINE Pixels operator()(const Row& planes) const {
    return {(*this)(planes[0]), (*this)(planes[1]), (*this)(planes[2])};
  }

 private:
  Floats across_;
  Floats down_;
  Ints upper_ = all(0);
  Ints lower_ = all(0);
  ptrdiff_t start_ = 0;
  ptrdiff_t up_ = 0;
  ptrdiff_t below_ = 0;
  bool together_;
};

}  // namespace smashpost::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
