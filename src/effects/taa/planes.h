#pragma once

#include <memory>

#include "cpu/kernel.h"

// TAA on the CPU, on planes of display values from 0 to 255: luma alone, or red, green and blue.

namespace smashpost::effects::taa {

/// Floats whose rows repeat their ends for as far as a warp reads.
class Plane {
 public:
  explicit Plane(Size size)
      : size_(size), pitch_(cpu::padded(size.width) + kLead), samples_(static_cast<size_t>(pitch_) * size.height) {}

  /// `y` is clamped into the plane.
  float* operator[](int y) {
    return &samples_[static_cast<size_t>(pitch_) * std::clamp(y, 0, size_.height - 1) + kLead];
  }
  [[nodiscard]] int pitch() const { return pitch_; }

  void repeat_ends(int y) {
    float* row = (*this)[y];
    std::fill_n(row - kRepeated, kRepeated, row[0]);
    std::fill_n(row + size_.width, kRepeated, row[size_.width - 1]);
  }

 private:
  static constexpr int kLead = 16;
  static constexpr int kRepeated = 4;

  Size size_;
  int pitch_;
  cpu::Aligned<float> samples_;
};

using Planes = std::vector<Plane>;

class Core {
 public:
  /// Writes row `y` of each plane.
  using Read = std::function<void(const Frame& frame, int y, int worker, Planes& planes)>;

  virtual ~Core() = default;

  /// The caller fills this with the frame's SMAA, ahead of survey().
  virtual Planes& smoothed() = 0;
  virtual void survey(const FrameJob& job, cpu::Workers& workers) = 0;
  /// Writes what is to be added to row `y`, for each plane or for luma alone, and returns how many rows that is.
  virtual int changes(int y, int worker, const cpu::Row& row) = 0;
};

std::unique_ptr<Core> make_core(const cpu::Setup& setup, int planes, const Core::Read& read);

}  // namespace smashpost::effects::taa
