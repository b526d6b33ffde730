#pragma once

#include <array>
#include <optional>

#include "motion/motion.h"

namespace smashpost::motion {

/// Follows the 8-frame Halton(2,3) jitter of a capture.
///
/// It starts from the usual convention: frame n is moved by (H2(n % 8 + 1) - 0.5, H3(n % 8 + 1) - 0.5). A capture may
/// begin anywhere in the cycle and engines differ in sign, so it changes to the start and signs that leave the
/// measured motion smoothest, once they are clearly better.
class HaltonJitter {
 public:
  explicit HaltonJitter(int64_t first_frame)
      : frame_(static_cast<int>(std::max<int64_t>(first_frame, 0) % kCycle) - 1) {}

  /// The next frame's jitter. `measured` is its motion, jitter included; it is empty at a cut.
  Offset next(std::optional<Offset> measured);

 private:
  static constexpr int kCycle = 8;
  static constexpr int kGuesses = kCycle * 4;
  static Offset offset_for(int guess, int frame);

  int frame_;
  int guess_ = 0;
  std::array<float, kGuesses> roughness_{};
  std::optional<Offset> last_measured_;
};

}  // namespace smashpost::motion
