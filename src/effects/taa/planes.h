#pragma once

#include <memory>

#include "cpu/kernel.h"
#include "effects/sampling/plane.h"
#include "effects/taa/model.h"

// TAA on the CPU, on planes of display values from 0 to 255: luma alone, or red, green and blue.

namespace smashpost::effects::taa {

class Core {
 public:
  /// Writes row `y` of each plane.
  using Read = std::function<void(const FrameView& frame, int y, int worker, Planes& planes)>;

  virtual ~Core() = default;

  /// The caller fills this with the frame's SMAA, ahead of survey().
  virtual Planes& smoothed() = 0;
  virtual void survey(const Frame& frame, cpu::Workers& workers) = 0;
  /// Writes what is to be added to row `y`, for each plane or for luma alone, and returns how many rows that is.
  virtual int changes(int y, int worker, const cpu::Row& row) = 0;
};

std::unique_ptr<Core> make_core(const std::shared_ptr<const Weights>& weights, const cpu::Setup& setup, int planes,
                                const Core::Read& read);

}  // namespace smashpost::effects::taa
