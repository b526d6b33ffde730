#pragma once

#include "effects/effect.h"

namespace smashpost::effects::grain {

/// Film grain: strongest in the middle tones, and nothing at black and white, where it could only push one way.
///
/// Every row is a stretch of one long line of noise, so the CPU hashes once a row and not once a pixel.
struct Grain {
  static constexpr Traits kTraits{.reach = Reach::kPosition, .has_code_kernel = true};
  /// The places along that line where a row may start.
  static constexpr uint32_t kStarts = 1 << 16;

  float strength = 0;
  bool coloured = false;
  int seed = 0;

  bool operator==(const Grain&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Rgb operator()(Rgb display, const Place& place) const;
  [[nodiscard]] cpu::KernelPtr kernel(const cpu::Setup& setup) const;
  [[nodiscard]] cpu::CodeKernelPtr code_kernel(const cpu::Setup& setup) const;
  void draw(vulkan::Chain& chain) const;

  /// From -1 to 1, and most often near 0.
  static float noise(uint32_t place);
  /// Where each channel of a row starts in the noise. `frame` is Frame::seed.
  [[nodiscard]] std::array<uint32_t, 3> starts(int y, uint32_t frame) const;
};

}  // namespace smashpost::effects::grain
