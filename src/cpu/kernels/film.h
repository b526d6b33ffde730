#pragma once

#include <cstdint>

#include "cpu/rows.h"
#include "options/effect_settings.h"

namespace smashpost::cpu {

/// Kernels whose result depends on where a pixel is. They work on row `y`, and match shaders/finish.glsl.
struct FilmKernels {
  void (*vignette)(const Row& row, const VignetteSettings& settings, Size size, int y);
  void (*grain)(const Row& row, const GrainSettings& settings, int n, int y, int64_t frame);
};

const FilmKernels& film_kernels();

}  // namespace smashpost::cpu
