#pragma once

#include "effects/effect.h"

namespace smashpost::effects::colour_matrix {

/// Brightness, contrast and saturation, or any matrix on display values.
struct ColourMatrix {
  static constexpr Traits kTraits{.reach = Reach::kColour};

  Affine matrix;
  float peak = 1;

  bool operator==(const ColourMatrix&) const = default;
  static void declare(OptionTable& table, Settings& settings);
  static void plan(Request& request);

  Rgb operator()(Rgb display) const {
    return each(matrix(display), [&](float v) { return std::clamp(v, 0.0F, peak); });
  }
  void fold(cpu::Program& program) const;
  void draw(vulkan::Chain& chain) const;
};

bool has_matrix_and_sliders(const Settings& settings);

}  // namespace smashpost::effects::colour_matrix
