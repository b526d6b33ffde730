// TAA's terms for vectors of pixels. Highway compiles this once for every instruction set.
#if defined(SMASHPOST_EFFECTS_TAA_TERM_ROWS_H) == defined(HWY_TARGET_TOGGLE)
#ifdef SMASHPOST_EFFECTS_TAA_TERM_ROWS_H
#undef SMASHPOST_EFFECTS_TAA_TERM_ROWS_H
#else
#define SMASHPOST_EFFECTS_TAA_TERM_ROWS_H
#endif

#include "cpu/kernels/simd.h"
#include "effects/taa/model.h"
#include "effects/taa/planes.h"

HWY_BEFORE_NAMESPACE();
namespace smashpost::effects::taa::HWY_NAMESPACE {

using namespace smashpost::HWY_NAMESPACE;

HWY_INLINE Floats magnitude(Floats v) { return hn::Abs(v); }
HWY_INLINE Floats lesser(Floats a, Floats b) { return hn::Min(a, b); }
HWY_INLINE Floats larger(Floats a, Floats b) { return hn::Max(a, b); }
#undef SMASHPOST_TAA_INLINE
#define SMASHPOST_TAA_INLINE HWY_INLINE
#include "effects/taa/terms.h"

/// Three rows of a plane, at a column.
struct Window {
  HWY_INLINE Floats operator()(int dx, int dy) const { return load(rows[1 + dy] + x + dx); }

  std::array<const float*, 3> rows;
  int x;
};

/// One row of one channel of the four pictures.
class TermRows {
 public:
  /// The frame, its SMAA, and the frames before and after.
  TermRows(const std::array<Plane*, 4>& planes, int y) {
    for (size_t i = 0; i < planes.size(); ++i) rows_[i] = {(*planes[i])[y - 1], (*planes[i])[y], (*planes[i])[y + 1]};
  }
  [[nodiscard]] HWY_INLINE Terms<Floats> at(int x) const {
    return {Window{rows_[0], x}, load(rows_[1][1] + x), Window{rows_[2], x}, Window{rows_[3], x}};
  }

 private:
  std::array<std::array<const float*, 3>, 4> rows_{};
};

}  // namespace smashpost::effects::taa::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
