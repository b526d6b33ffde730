#pragma once

#include <optional>
#include <string>

#include "step/frame.h"
#include "step/plan.h"

namespace smashpost {

/// Draws frames by a plan. One thread at a time may call it.
class Backend {
 public:
  virtual ~Backend() = default;

  /// Returns a name for the user, such as `cpu (AVX2)`.
  [[nodiscard]] virtual std::string name() const = 0;
  /// Returns how many frames may be submitted and not yet finished.
  [[nodiscard]] virtual int frames_in_flight() const = 0;
  /// Sets the plan for the frames submitted from now on. Where only values have changed, it keeps all that they do not
  /// touch.
  virtual void configure(const Plan& plan) = 0;
  /// Starts a frame. The frame stays in use until finish_oldest() returns for it.
  virtual void submit(const Frame& frame) = 0;
  virtual void finish_oldest() = 0;
};

}  // namespace smashpost
