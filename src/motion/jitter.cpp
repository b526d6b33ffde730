#include "motion/jitter.h"

#include <algorithm>

namespace smashpost::motion {
namespace {

float halton(int index, int base) {
  float value = 0;
  for (float unit = 1; index > 0; index /= base) {
    unit /= static_cast<float>(base);
    value += unit * static_cast<float>(index % base);
  }
  return value;
}

}  // namespace

Offset HaltonJitter::offset_for(int guess, int frame) {
  const int index = (guess + frame + kCycle) % kCycle + 1;
  const int signs = guess / kCycle;
  return {(halton(index, 2) - 0.5F) * ((signs & 1) != 0 ? -1.0F : 1.0F),
          (halton(index, 3) - 0.5F) * ((signs & 2) != 0 ? -1.0F : 1.0F)};
}

Offset HaltonJitter::next(std::optional<Offset> measured) {
  constexpr float kMemory = 0.9F;
  constexpr float kWorstStep = 4;  // Square pixels. A jolt of the camera counts no more than this against any guess.
  frame_ = (frame_ + 1) % kCycle;
  if (measured && last_measured_) {
    for (int guess = 0; guess < kGuesses; ++guess) {
      const Offset now = offset_for(guess, frame_);
      const Offset before = offset_for(guess, frame_ - 1);
      const Offset earlier = offset_for(guess, frame_ - 2);
      const float ax = measured->x - last_measured_->x + now.x - 2 * before.x + earlier.x;
      const float ay = measured->y - last_measured_->y + now.y - 2 * before.y + earlier.y;
      roughness_[guess] = roughness_[guess] * kMemory + std::min(ax * ax + ay * ay, kWorstStep);
    }
    const auto* best = std::min_element(roughness_.begin(), roughness_.end());
    if (*best * 3 + 0.1F < roughness_[guess_]) guess_ = static_cast<int>(best - roughness_.begin());
  }
  last_measured_ = measured;
  return offset_for(guess_, frame_);
}

}  // namespace smashpost::motion
