#include "lut/difference.h"

namespace smashpost {

Difference difference_of(const Look& first, const Look& second) {
  constexpr int kSide = 86;  // Every third code, which includes each node of a stage LUT to within one code.
  Difference difference;
  for (const Rgb colour : Lut3d::identity(kSide).nodes) {
    const Rgb apart = saturate(first(colour)) - saturate(second(colour));
    for (int c = 0; c < 3; ++c) {
      const double codes = std::abs(apart[c]) * 255.0;
      difference.mean += codes / (3.0 * kSide * kSide * kSide);
      if (codes <= difference.worst) continue;
      difference.worst = codes;
      difference.worst_input = colour;
    }
  }
  return difference;
}

}  // namespace smashpost
